// Dragging across a trend: to zoom, or to fill a page's "from" and "to" fields.
window.alarmwise = window.alarmwise || {};

(function (app) {
  // Plotly gives a wall-clock time as the number that was drawn, or as text without its zero parts.
  app.toSeconds = (time) =>
    typeof time === "number"
      ? new Date(time).toISOString().slice(0, 19).replace("T", " ")
      : (time + "0000-01-01 00:00:00".slice(time.length)).slice(0, 19);

  app.chooseDrag = function (chart, dragmode) {
    const plot = document.querySelector(`#${chart} .js-plotly-plot`);
    if (!plot?.layout) return;
    const apply = () => plot.layout.dragmode !== dragmode && Plotly.relayout(plot, { dragmode });
    // A drawing that was asked for before the choice arrives with the old one.
    plot.removeAllListeners("plotly_react");
    plot.on("plotly_react", apply);
    apply();
  };

  // Plotly reports zooming, selecting and resizing alike. Only a zoom needs a new drawing.
  app.onlyZoom = (change) =>
    Object.keys(change ?? {}).some((key) => key.startsWith("xaxis.")) ? { ...change } : dash_clientside.no_update;

  app.followDrag = function (page, change) {
    const box = change?.selections?.at(-1);
    const ends = box ? [box.x0, box.x1] : [0, 1].map((end) => change?.[`selections[0].x${end}`]);
    if (ends.every(Boolean)) {
      const [first, last] = ends.map(app.toSeconds).sort();
      dash_clientside.set_props(`${page}-from`, { value: first });
      dash_clientside.set_props(`${page}-to`, { value: last });
    }
    return app.onlyZoom(change);
  };
})(window.alarmwise);

// Choosing a period and dragging on the Faults page. The URL holds a time near the period.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const set = (id, props) => dash_clientside.set_props(id, props);
  // Plotly gives a wall-clock time as the number that was drawn, or as text without its zero parts.
  const toSeconds = (time) =>
    typeof time === "number"
      ? new Date(time).toISOString().slice(0, 19).replace("T", " ")
      : (time + "0000-01-01 00:00:00".slice(time.length)).slice(0, 19);

  app.faultInUrl = function (before) {
    const at = new URLSearchParams(location.search).get("period");
    return location.pathname !== "/faults" || at === (before ?? null) ? dash_clientside.no_update : at;
  };

  app.clickFault = function (click) {
    const x = click?.points[0].x;
    if (x !== undefined) app.select({ period: toSeconds(x).replace(" ", "T") });
  };

  app.chooseFaultDrag = function (dragmode) {
    const plot = document.querySelector("#fault-chart .js-plotly-plot");
    if (plot?.layout) Plotly.relayout(plot, { dragmode });
  };

  // Plotly reports zooming, selecting and resizing alike. Only a zoom is returned.
  app.followFaultDrag = function (change) {
    const box = change?.selections?.at(-1);
    const ends = box ? [box.x0, box.x1] : [0, 1].map((end) => change?.[`selections[0].x${end}`]);
    if (ends.every(Boolean)) {
      const [first, last] = ends.map(toSeconds).sort();
      set("fault-from", { value: first });
      set("fault-to", { value: last });
    }
    return Object.keys(change ?? {}).some((key) => key.startsWith("xaxis.")) ? { ...change } : dash_clientside.no_update;
  };

  // The grid also reports the row that showFaultRow selects; that is no new choice.
  app.chooseFaultRow = function (rows, shown) {
    const period = rows?.[0]?.id;
    if (shown && period && period !== shown) app.select({ period });
  };

  app.showFaultRow = function (id) {
    if (!id) return;
    set("fault-periods", { selectedRows: { ids: [id] } });
    dash_ag_grid.getApiAsync("fault-periods").then(
      (grid) => {
        const row = grid.getRowNode(id);
        if (row?.displayed) grid.ensureNodeVisible(row);
      },
      () => {}, // the user has left the page
    );
  };
})(window.alarmwise);

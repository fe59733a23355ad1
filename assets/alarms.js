// Choosing an alarm and its timers on the Bad actors page.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const showPanel = (behavior) => document.getElementById("alarm-panel")?.scrollIntoView({ behavior });
  let chosenHere = null;

  app.chooseAlarm = function (alarm, request, scroll) {
    if (!alarm) return;
    if (request && alarm !== request.alarm) {
      chosenHere = alarm;
      app.select({ alarm });
    }
    if (scroll) showPanel("smooth");
  };

  app.chooseProblem = (alarm, request) => app.chooseAlarm(alarm, request, Boolean(request) && alarm !== request.alarm);

  app.showChosenRow = function (gridId, alarm) {
    if (!alarm) return;
    const cameByLink = alarm !== chosenHere && new URLSearchParams(location.search).has("alarm");
    chosenHere = null;
    dash_clientside.set_props(gridId, { selectedRows: { ids: [alarm] } });
    if (cameByLink && !history.state?.top) requestAnimationFrame(() => showPanel("instant"));
  };

  const plot = (id) => document.querySelector(`#${id} .js-plotly-plot`);

  // Where a delay falls on the map, whose cells are evenly spaced although their delays are not.
  function placeOf(delay, axis) {
    const delays = axis.ticktext.map(Number);
    const next = delays.findIndex((other) => other >= delay);
    if (next <= 0) return next === 0 ? 0 : delays.length - 1;
    return next - (delays[next] - delay) / (delays[next] - delays[next - 1]);
  }

  app.markTimers = function (on, off) {
    for (const [kind, delay] of [["on", on], ["off", off]]) {
      dash_clientside.set_props(`${kind}-delay-value`, { children: `${delay} s` });
      const curve = plot(`${kind}-curve`);
      if (curve?.layout) Plotly.relayout(curve, { "shapes[0].x0": delay, "shapes[0].x1": delay });
    }
    const map = plot("timer-map");
    if (map?.layout) {
      Plotly.restyle(map, { x: [[placeOf(off, map.layout.xaxis)]], y: [[placeOf(on, map.layout.yaxis)]] }, [2]);
    }
  };

  app.chooseTimers = function (click) {
    if (!click) return;
    const { layout } = plot("timer-map");
    const { x, y } = click.points[0];
    dash_clientside.set_props("on-delay", { value: Number(layout.yaxis.ticktext[y]) });
    dash_clientside.set_props("off-delay", { value: Number(layout.xaxis.ticktext[x]) });
  };
})(window.alarmwise);

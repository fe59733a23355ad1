// Choosing a signal, a design and its threshold, and dragging on the trend of Filter design.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const set = (id, props) => dash_clientside.set_props(id, props);
  const same = () => dash_clientside.no_update;

  // Every control belongs to one signal, so another signal, by the back button too, is a new page.
  app.followSignal = function (drawn) {
    const [now, before] = [location.search, drawn].map((search) => new URLSearchParams(search));
    const differs = (key) => now.get(key) !== before.get(key);
    if (location.pathname === "/filter-design" && !differs("dataset") && differs("signal")) {
      set("navigation-order", { data: { link: location.pathname + location.search, order: Math.random() } });
    }
    return same();
  };

  app.chooseLabelSource = function (source) {
    if (source !== "segments") app.select({ labels: null });
    return source !== "column";
  };

  app.searchOutcome = function (state, request) {
    const done = state.includes("done");
    return done || state.includes("failed") ? { request, done } : same();
  };

  app.chooseDesignRow = function (rows, chosen) {
    const name = rows?.[0]?.name;
    if (name && name !== chosen) set("filter-design", { value: name });
  };

  async function showRow(design) {
    set("filter-designs", { selectedRows: { ids: [design] } });
    (await dash_ag_grid.getApiAsync("filter-designs")).ensureNodeVisible((row) => row.id === design);
  }

  // Returns what is tried, and the threshold for its field and for its slider.
  app.tryDesign = function (offered, design, typed, slid, _, before) {
    if (!offered) return [same(), same(), same()];
    const own = offered.designs?.[design];
    if (!own) return [{ request: offered.request }, same(), same()];
    const causes = dash_clientside.callback_context.triggered.map((cause) => cause.prop_id.split(".")[0]);
    const byHand = { "filter-threshold": parseFloat(typed), "filter-slider": slid };
    let threshold = own.threshold;
    if (causes.every((cause) => cause in byHand)) {
      threshold = Number.isFinite(byHand[causes[0]]) ? byHand[causes[0]] : before.threshold;
      if (threshold === before.threshold) return [same(), threshold, threshold];
    } else {
      const precision = Math.max(0, -Math.round(Math.log10(own.step)));
      set("filter-slider", { min: own.lowest, max: own.highest, step: own.step, precision });
      set("filter-threshold", { label: own.unit ? `Threshold (${own.unit})` : "Threshold" });
      if (!causes.includes("filter-offered")) showRow(design);
    }
    return [{ request: offered.request, design, threshold }, threshold, threshold];
  };

  app.chooseTrendDrag = function (dragmode) {
    const plot = document.querySelector("#filter-trend .js-plotly-plot");
    if (plot?.layout) Plotly.relayout(plot, { dragmode });
  };

  // Plotly drops the parts of a time that are zero.
  const toSeconds = (time) => (time + "0000-01-01 00:00:00".slice(time.length)).slice(0, 19);

  // Plotly reports zooming and selecting alike. Only a zoom is returned.
  app.followTrendDrag = function (change) {
    const box = change?.selections?.at(-1);
    const ends = box ? [box.x0, box.x1] : [0, 1].map((end) => change?.[`selections[0].x${end}`]);
    if (ends.every(Boolean)) {
      const [first, last] = ends.map(toSeconds).sort();
      set("filter-from", { value: first });
      set("filter-to", { value: last });
    }
    return Object.keys(change || {}).some((key) => key.startsWith("xaxis.")) ? change : same();
  };
})(window.alarmwise);

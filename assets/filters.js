// Choosing a signal, a design and its threshold on Filter design.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const set = (id, props) => dash_clientside.set_props(id, props);
  const same = () => dash_clientside.no_update;

  // Every control belongs to one signal, so another signal, by the back button too, is a new page.
  app.followSignal = function (drawn) {
    const [now, before] = [location.search, drawn].map((search) => new URLSearchParams(search));
    const differs = (key) => now.get(key) !== before.get(key);
    if (app.path() === "/filter-design" && !differs("dataset") && differs("signal")) {
      app.redraw();
    }
    return same();
  };

  app.chooseLabelSource = function (source) {
    if (source !== "segments") app.select({ labels: null });
    return source !== "column";
  };

  app.chooseFilterAlarm = function (alarm) {
    if (app.path() === "/filter-design") app.remember({ alarm });
  };

  app.searchOutcome = function (state, request) {
    const done = state.includes("done");
    return done || state.includes("failed") ? { request, done } : same();
  };

  app.chooseDesignRow = function (rows, chosen) {
    const name = rows?.[0]?.name;
    if (name && name !== chosen) set("filter-design", { value: name });
  };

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
      if (!causes.includes("filter-offered")) app.showRow("filter-designs", design);
      const asked = new URLSearchParams(location.search);
      const opening = !before && (asked.get("design") ?? offered.recommended) === design;
      if (opening && Number.isFinite(parseFloat(asked.get("threshold")))) threshold = parseFloat(asked.get("threshold"));
    }
    const choice = { design: design === offered.recommended ? null : design, threshold: threshold === own.threshold ? null : String(threshold) };
    if (app.path() === "/filter-design") app.remember(choice);
    return [{ request: offered.request, design, threshold }, threshold, threshold];
  };
})(window.alarmwise);

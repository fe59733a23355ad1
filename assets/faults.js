// Choosing a period on the Faults page. The URL holds a time near the period.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const set = (id, props) => dash_clientside.set_props(id, props);

  app.faultInUrl = function (before) {
    const at = new URLSearchParams(location.search).get("period");
    return app.path() !== "/faults" || at === (before ?? null) ? dash_clientside.no_update : at;
  };

  app.clickFault = function (click) {
    const x = click?.points[0].x;
    if (x !== undefined) app.select({ period: app.toSeconds(x).replace(" ", "T") });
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

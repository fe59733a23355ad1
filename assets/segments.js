// Choosing a segment on the Segments page. The URL holds a time within it.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const SNAP_PX = 6;
  const choose = (segment) => segment && app.select({ segment: String(segment) });

  app.segmentInUrl = function (before) {
    const at = new URLSearchParams(location.search).get("segment");
    return app.path() !== "/segments" || at === (before ?? null) ? dash_clientside.no_update : at;
  };

  // Plotly also reports a resize or a change of tool, which need no new drawing.
  app.segmentZoom = (change) =>
    Object.keys(change ?? {}).some((key) => key.startsWith("xaxis.")) ? { ...change } : dash_clientside.no_update;

  app.clickSegment = function (click) {
    const onTrend = click?.points.find((point) => point.customdata === undefined);
    const narrow = click?.points.find((point) => point.customdata);
    const near = narrow && (!onTrend || Math.abs(narrow.bbox.x0 - onTrend.bbox.x0) < SNAP_PX);
    choose(near ? narrow.customdata : onTrend?.x);
  };

  app.wantSegment = (wanted) => void choose(wanted?.at);

  // The grid also reports the row that showSegmentRow selects; that is no new choice.
  app.chooseSegmentRow = function (rows, place) {
    if (place && rows?.[0]?.id !== place.id) choose(rows?.[0]?.id);
  };

  app.chooseMissedRow = function (rows) {
    if (!rows?.length) return;
    choose(rows[0].id);
    document.getElementById("segment-lead").scrollIntoView({ behavior: "smooth" });
  };

  app.showSegmentRow = function (place) {
    if (!place) return;
    dash_clientside.set_props("segments", { selectedRows: { ids: [place.id] } });
    dash_ag_grid.getApiAsync("segments").then(
      (grid) => {
        const row = grid.getRowNode(place.id);
        if (row?.displayed) grid.ensureNodeVisible(row);
      },
      () => {}, // the user has left the page
    );
  };
})(window.alarmwise);

// Choosing a segment on the Segments page. The URL holds a time within it.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const SNAP_PX = 6;
  const choose = (segment) => segment && app.select({ segment: String(segment) });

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

  app.showSegmentRow = (place) => app.showRow("segments", place?.id);
})(window.alarmwise);

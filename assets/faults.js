// Choosing a period on the Faults page. The URL holds a time near the period.
window.alarmwise = window.alarmwise || {};

(function (app) {
  app.clickFault = function (click) {
    const x = click?.points[0].x;
    if (x !== undefined) app.select({ period: app.toSeconds(x).replace(" ", "T") });
  };

  // The grid also reports the row that showFaultRow selects; that is no new choice.
  app.chooseFaultRow = function (rows, shown) {
    const period = rows?.[0]?.id;
    if (shown && period && period !== shown) app.select({ period });
  };

  app.showFaultRow = (id) => app.showRow("fault-periods", id);
})(window.alarmwise);

// Choosing floods, clusters and the cut on the Floods page, and marking them in its charts.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const NOTHING = { cluster: null, flood: null, with: null };
  let wanted = null; // the part to scroll to once it is drawn

  const scrollTo = (id) => document.getElementById(id)?.scrollIntoView({ behavior: "smooth" });

  function choose(selection, part) {
    const before = location.search;
    app.select({ ...NOTHING, ...selection });
    wanted = location.search === before ? null : part;
    if (part && !wanted) scrollTo(part);
  }

  app.clickTimeline = function (click) {
    const flood = click?.points[0].customdata;
    if (flood) choose({ flood }, "flood-focus-job");
  };

  app.clickSimilarity = function (click, { ids, step, pair }) {
    if (!click) return;
    const { customdata, x, y, curveNumber } = click.points[0];
    if (curveNumber > 0) return choose({ cluster: String(customdata) }, "flood-focus-job");
    const [row, column] = [y, x].map((place) => Math.floor(place / step));
    const within = pair ? pair[row][column] : 0;
    const flood = ids[row * step + Math.floor(within / step)];
    const other = ids[column * step + (within % step)];
    choose({ flood, with: other === flood ? null : other }, "flood-pair");
  };

  // The grids also report the rows that showChosenFlood selects; those are no new choice.
  app.chooseClusterRow = function (rows, shown) {
    const cluster = rows?.[0]?.id;
    if (cluster && shown && cluster !== shown.cluster) choose({ cluster });
  };

  app.chooseFloodRow = function (rows, shown) {
    const flood = rows?.[0]?.id;
    if (flood && shown && flood !== shown.flood) choose({ flood });
  };

  app.chooseOtherFlood = function (other, shown) {
    if (other && shown && other !== shown.other) choose({ flood: shown.flood, with: other });
  };

  app.chooseCut = function (cut, request) {
    // The slider holds the cut in use to two places. Clusters are numbered anew at each cut.
    if (request && Math.abs(cut - request.cut) > 0.0051) app.select({ cut: String(cut) }, ["cluster"]);
  };

  const chosenRows = {};

  // A grid that is drawn anew calls this too, since it may come after the choice.
  app.showFloodRow = function (grid, api) {
    if (!api || api.isDestroyed()) return;
    const row = api.getRowNode(chosenRows[grid]);
    dash_clientside.set_props(grid, { selectedRows: row ? { ids: [row.id] } : [] });
    if (row?.displayed) api.ensureNodeVisible(row);
  };

  function showRow(grid, id) {
    chosenRows[grid] = id;
    if (!document.getElementById(grid)) return;
    dash_ag_grid.getApiAsync(grid).then((api) => app.showFloodRow(grid, api), () => null);
  }

  // Grids call only what is listed here, and grids.js, which makes the list, loads later.
  window.addEventListener("DOMContentLoaded", () => {
    window.dashAgGridFunctions.showFloodRow = (grid, api) => setTimeout(app.showFloodRow, 0, grid, api);
  });

  app.showChosenFlood = function (marks, shown) {
    if (!marks || !shown) return;
    for (const [grid, id] of [["flood-clusters", shown.cluster], ["floods", shown.flood]]) {
      showRow(grid, id);
    }
    if (wanted) setTimeout(scrollTo, 100, wanted);
    wanted = null;
  };

  app.markTimeline = function (marks, shown, chart) {
    if (!marks) return dash_clientside.no_update;
    const [spans, floods, selected] = marks.timeline.traces;
    const place = floods.customdata.indexOf(shown?.flood);
    return {
      data: [chart.data[0], spans, floods, { ...selected, x: [floods.x[place]], y: [floods.y[place]] }],
      layout: { ...chart.layout, yaxis2: marks.timeline.axis },
    };
  };

  app.markSimilarity = function (marks, shown, chart, { ids }) {
    if (!marks) return dash_clientside.no_update;
    const [bars, outlines, selected] = marks.similarity;
    const pair = shown ? { x: [ids.indexOf(shown.other)], y: [ids.indexOf(shown.flood)] } : { x: [], y: [] };
    const width = bars.customdata.map((number) => (String(number) === shown?.cluster ? 2 : 0));
    const marker = { ...bars.marker, line: { ...bars.marker.line, width } };
    return {
      data: [...chart.data.slice(0, 2), { ...bars, marker }, outlines, { ...selected, ...pair }],
      layout: { ...chart.layout, shapes: [{ ...chart.layout.shapes[0], x0: marks.cut, x1: marks.cut }] },
    };
  };

  app.markMinute = function (minute) {
    const chart = document.querySelector("#flood-minute-chart .js-plotly-plot");
    if (chart?.layout) Plotly.relayout(chart, { "shapes[0].x0": minute, "shapes[0].x1": minute });
  };
})(window.alarmwise);

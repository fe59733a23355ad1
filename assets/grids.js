// Number formats and cells for grids. React writes all text as text.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const rounded = (value, digits) => value.toLocaleString("en-US", { maximumFractionDigits: digits });
  const orBlank = (format) => (value) => (value === null || value === undefined ? "" : format(value));

  // These follow analytics/wording.py.
  function percent(share) {
    if (share > 0 && share < 0.0005) return "< 0.1 %";
    return share >= 0.9995 && share < 1 ? "> 99.9 %" : `${rounded(100 * share, 1)} %`;
  }

  function duration(seconds) {
    const units = [[86400, 172800, "days"], [3600, 7200, "h"], [60, 121, "min"], [1, 0, "s"]];
    const [size, , unit] = units.find(([, from]) => seconds >= from) || units[3];
    return `${rounded(seconds / size, seconds < 1 ? 3 : 1)} ${unit}`;
  }

  // Enter follows a cell's link, steps into its buttons, or chooses its row. True tells the grid to keep out.
  function workCellByKey({ event, editing, node, column, api }) {
    const cell = event.target.closest(".ag-cell");
    if (editing || !cell || event.type !== "keydown") return false;
    const controls = [...cell.querySelectorAll("a[href], button")];
    const at = controls.indexOf(event.target);
    const focus = (target) => (event.preventDefault(), target.focus(), true);
    if (at >= 0) {
      const by = { ArrowRight: 1, ArrowLeft: -1, Tab: event.shiftKey ? -1 : 1 }[event.key];
      if (by || event.key === "Escape") return focus(controls[at + by] || cell);
      if (!["Enter", " "].includes(event.key)) return false;
      focus(cell); // the cell outlasts a button that has done its work
      controls[at].click();
      return true;
    }
    if (event.key !== "Enter" || column.isCellEditable(node)) return false;
    if (controls[0]?.href) controls[0].click();
    else if (controls.length) focus(controls[0]);
    else if (api.getGridOption("rowSelection")?.mode === "singleRow") node.setSelected(true);
    return true;
  }

  window.dashAgGridFunctions = {
    count: orBlank((value) => rounded(value, 3)),
    exact: orBlank(String),
    index: orBlank((value) => value.toFixed(3)),
    percent: orBlank(percent),
    duration: orBlank(duration),
    keepGrid: (event, id) => app.place.keepGrid(event, id),
    isOpenRecord: (row) => app.isOpenRecord(row),
    // Arrows move within a grid. If Tab did too, a long one would trap the keyboard.
    tabOutOfGrid: ({ editing, nextCellPosition }) => (editing && nextCellPosition) || false,
    workCellByKey,
  };

  const element = (...parts) => React.createElement(...parts);
  const block = (...children) => element("div", null, ...children);
  const keepingUnits = (text) => text?.replace(/(?<=\d) (?=%|(s|min|h|days)\b)/g, "\u00a0");
  const small = (text, className = "hint") => (text ? element("div", { className }, keepingUnits(text)) : null);
  const tag = (text, attention) => element("span", { key: text, className: attention ? "tag attention" : "tag" }, text);

  app.cellParts = { element, block, small, tag, rounded, percent };

  window.dashAgGridComponentFunctions = {
    Link({ value, data, below }) {
      function onClick(event) {
        if (event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        app.go(data.link);
      }
      return block(element("a", { href: data.link, className: "link", tabIndex: -1, onClick }, value), small(data[below]));
    },
    Tags: ({ value }) => block(value ? value.split(", ").map((word) => tag(word, true)) : null),
    Titled: ({ value, data, below }) => block(element("b", null, value), small(data[below])),
    Cautioned: ({ value, data }) => block(keepingUnits(value), small(data.cautions, data.objected ? "caution" : "hint")),
  };

  // A spreadsheet would run text that starts like a formula.
  const asText = ({ value }) => (typeof value === "string" && /^\s*[=+\-@]/.test(value) ? `'${value}` : value);
  function withUnit({ column }) {
    const { headerName, field, context } = column.getColDef();
    return asText({ value: (headerName || field) + (context?.unit ? ` (${context.unit})` : "") });
  }

  function download(grid, name) {
    grid.exportDataAsCsv({
      fileName: `alarmwise-${name}.csv`,
      columnKeys: grid.getColumns().filter((column) => column.getColDef().field),
      processCellCallback: asText,
      processHeaderCallback: withUnit,
    });
  }

  const wantedRows = {};
  // A new grid answers before it has its rows.
  function scrollToRow(gridId, grid, tries) {
    if (grid.isDestroyed()) return;
    const row = grid.getRowNode(wantedRows[gridId]);
    if (row?.displayed) grid.ensureNodeVisible(row);
    else if (tries) setTimeout(scrollToRow, 100, gridId, grid, tries - 1);
  }

  app.showRow = function (gridId, id) {
    if (!id) return;
    wantedRows[gridId] = id;
    dash_clientside.set_props(gridId, { selectedRows: { ids: [id] } });
    // It fails once the user has left the page.
    dash_ag_grid.getApiAsync(gridId).then((grid) => scrollToRow(gridId, grid, 30), () => {});
  };

  app.downloadGrid = function (button, clicks) {
    if (clicks) dash_ag_grid.getApiAsync(button.download).then((grid) => download(grid, button.download));
  };
})(window.alarmwise);

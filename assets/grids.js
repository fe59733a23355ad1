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

  window.dashAgGridFunctions = {
    count: orBlank((value) => rounded(value, 3)),
    exact: orBlank(String),
    index: orBlank((value) => value.toFixed(3)),
    percent: orBlank(percent),
    duration: orBlank(duration),
    isOpenRecord: (row) => app.isOpenRecord(row),
  };

  const element = (...parts) => React.createElement(...parts);
  const block = (...children) => element("div", null, ...children);
  const small = (text, className = "hint") => text && element("div", { className }, text);
  const tag = (text, attention) => element("span", { key: text, className: attention ? "tag attention" : "tag" }, text);

  window.dashAgGridComponentFunctions = {
    Link({ value, data, below }) {
      function onClick(event) {
        if (event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        app.go(data.link);
      }
      return block(element("a", { href: data.link, className: "link", onClick }, value), small(data[below]));
    },
    Tags: ({ value }) => block(value ? value.split(", ").map((word) => tag(word, true)) : null),
    Titled: ({ value, data, below }) => block(element("b", null, value), small(data[below])),
    Cautioned: ({ value, data }) => block(value, small(data.cautions, data.objected ? "caution" : "hint")),
    Gain({ data }) {
      if (!data.removed) return small("Same count");
      const counts = `${rounded(data.before, 0)} → ${rounded(data.after, 0)}`;
      const change = data.removed > 0 ? `−${percent(data.removed / data.before)}` : "More";
      return block(element("b", null, change), small(counts));
    },
    Decide({ value, data, setData }) {
      const open = ["Accepted", "Rejected", "Blocked"].includes(value) ? [] : ["Accept", "Reject"];
      const buttons = [...open, ...(data.decided ? ["Undo"] : [])].map((order) => {
        const onClick = () => setData({ order, row: data });
        return element("button", { key: order, onClick, "aria-label": `${order} ${data.alarm}` }, order);
      });
      return block(tag(value, ["Review", "Blocked"].includes(value)), element("div", { className: "orders" }, buttons));
    },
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

  app.downloadGrid = function (button, clicks) {
    if (clicks) dash_ag_grid.getApiAsync(button.download).then((grid) => download(grid, button.download));
  };
})(window.alarmwise);

// The cells that show a decision and what came of it. It loads after grids.js, and adds to its cells.
(function (cells) {
  const element = (...parts) => React.createElement(...parts);
  const small = (text, className = "hint") => (text ? element("div", { className }, text) : null);

  function ordersFor({ open, accepted, decided, doubted, standing }) {
    const settled = ["Accepted", "Rejected", "Blocked"].includes(standing);
    // Deciding again on a row in doubt puts this data in the place of the older evidence.
    const choices = open && (!settled || doubted) ? ["Accept", "Reject"] : [];
    return [...choices, ...(accepted ? ["Implemented"] : []), ...(decided ? ["Undo"] : [])];
  }

  cells.Decision = function ({ data, setData }) {
    const buttons = ordersFor(data).map((order) => {
      const marking = order === "Implemented";
      const spoken = marking ? `Mark ${data.alarm} implemented` : `${order} ${data.alarm}`;
      const onClick = () => setData({ order, row: data });
      return element("button", { key: order, onClick, "aria-label": spoken }, marking ? "Mark implemented" : order);
    });
    const attention = data.doubted || ["Review", "Blocked"].includes(data.standing);
    return element(
      "div",
      null,
      element("span", { className: attention ? "tag attention" : "tag" }, data.standing),
      small(data.implemented && `on ${data.implemented}`, ""),
      small(data.doubted && "▲ Not supported by this data", "caution"),
      element("div", { className: "orders" }, buttons),
    );
  };

  cells.SignedChange = ({ value, data }) =>
    element("div", null, element("b", null, value), small(data.reason), small(data.signature));

  cells.ReplayedGain = (cell) => (cell.data.replayed ? cells.Gain(cell) : small("–"));

  // This follows rate_text in analytics/alarms/kpis.py.
  function rate(value) {
    const digits = value >= 9.995 ? 1 : 2;
    return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  }

  cells.RateAbove = ({ value, data, below }) =>
    value === null ? small("–") : element("div", { className: "rate" }, element("b", null, rate(value)), small(data[below]));

  cells.Finding = ({ value, data }) =>
    element("div", null, element("span", { className: data.attention ? "tag attention" : "tag" }, value), small(data.why));
})(window.dashAgGridComponentFunctions);

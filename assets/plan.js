// The cells that show a decision and what came of it. It loads after grids.js, and adds to its cells.
(function (cells) {
  const { element, block, small, tag, rounded, percent } = window.alarmwise.cellParts;

  function ordersFor({ open, accepted, decided, doubted, standing }) {
    const settled = ["Accepted", "Rejected", "Blocked"].includes(standing);
    // Deciding again on a row in doubt puts this data in the place of the older evidence.
    const choices = open && (!settled || doubted) ? ["Accept", "Reject"] : [];
    return [...choices, ...(accepted ? ["Implemented"] : []), ...(decided ? ["Undo"] : [])];
  }

  cells.Decision = function ({ data, setData, disabled }) {
    const buttons = ordersFor(data).map((order) => {
      const marking = order === "Implemented";
      const spoken = marking ? `Mark ${data.alarm} implemented` : `${order} ${data.alarm}`;
      const onClick = () => setData({ order, row: data });
      return element("button", { key: order, onClick, disabled, tabIndex: -1, "aria-label": spoken }, marking ? "Mark implemented" : order);
    });
    const attention = Boolean(data.doubted) || ["Review", "Blocked"].includes(data.standing);
    return block(
      tag(data.standing, attention),
      small(data.implemented && `on ${data.implemented}`, ""),
      small(data.doubted && `▲ ${data.doubted}`, "caution"),
      element("div", { className: "orders" }, buttons),
    );
  };

  cells.SignedChange = ({ value, data }) => block(element("b", null, value), small(data.now, ""), small(data.reason), small(data.signature));

  cells.Gain = function ({ data }) {
    if (data.estimate) return small(`Up to ${rounded(data.estimate, 0)} if it stops`, "rate hint");
    if (!data.replayed || !data.removed) return small(data.replayed ? "Same count" : "–", "rate hint");
    const counts = `${rounded(data.before, 0)} → ${rounded(data.after, 0)}`;
    const change = data.removed > 0 ? `−${percent(data.removed / data.before)}` : "More";
    return element("div", { className: "rate" }, element("b", null, change), small(counts));
  };

  // This follows rate_text in analytics/alarms/kpis.py.
  function rate(value) {
    const digits = value >= 9.995 ? 1 : 2;
    return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  }

  cells.RateAbove = ({ value, data, below }) =>
    value === null ? small("–") : element("div", { className: "rate" }, element("b", null, rate(value)), small(data[below]));

  cells.Finding = ({ value, data }) => block(tag(value, data.attention), small(data.why));
})(window.dashAgGridComponentFunctions);

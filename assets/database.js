// Moving through the records of the alarm database without losing an edit.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const set = (id, props) => dash_clientside.set_props(id, props);
  const byId = (id) => document.getElementById(id);
  const withGrid = (use) => byId("records") && dash_ag_grid.getApiAsync("records").then(use);
  let opened = null;
  let edited = false;
  let afterSave = null;
  const unsaved = () => edited && Boolean(byId("review"));

  // Every choice stays on offer while a field holds one of them.
  window.dashMantineFunctions = { ...window.dashMantineFunctions, allOptions: ({ options }) => options };

  function save(then) {
    afterSave = then;
    byId("record-save").click();
  }

  const leave = (then) => (unsaved() ? save(then) : then());
  const step = (by) => set("record-step", { data: { step: by, order: Math.random() } });
  const open = (alarm) => alarm && alarm !== opened && leave(() => app.select({ alarm }));

  function approve() {
    set({ record: "status" }, { value: "Approved" });
    setTimeout(save, 0, () => step(1));
  }

  app.isOpenRecord = (row) => Boolean(row) && row.name === opened;

  app.watchRecord = function (record, values, ids) {
    edited = Boolean(record) && ids.some((id, i) => (values[i] || "") !== record.texts[id.record]);
    if (opened !== (record && record.alarm)) {
      opened = record && record.alarm;
      withGrid((grid) => {
        const row = grid.getRowNode(opened);
        if (row) grid.ensureIndexVisible(row.rowIndex);
        const focus = document.activeElement.closest("#records") && grid.getFocusedCell();
        grid.redrawRows();
        if (focus) grid.setFocusedCell(focus.rowIndex, focus.column);
      });
    }
    return !edited;
  };

  app.neighbourFound = function ({ alarm, step: by }) {
    if (alarm) app.select({ alarm });
    else set("record-end", { children: `This is the ${by > 0 ? "last" : "first"} in the list.` });
    if (alarm) set("record-end", { children: null });
  };

  app.recordClicked = (cell) => void (cell && !cell.colId.startsWith("ag-Grid") && open(cell.rowId));

  app.recordsChanged = function (change) {
    const then = afterSave;
    afterSave = null;
    withGrid((grid) => grid.refreshInfiniteCache());
    if (change && change.go_on && then) then();
  };

  app.listRecordsAnew = () =>
    void withGrid((grid) => {
      grid.deselectAll();
      grid.setRowCount(1, false);
      grid.ensureIndexVisible(0);
      grid.purgeInfiniteCache();
    });

  app.bulkLabel = (ticked, count) =>
    ticked && ticked.length ? `Change ${ticked.length} ticked` : `Change all ${(count || "0").split(" ")[0]} listed`;

  let pieces = [];
  app.receivePiece = function (piece) {
    if (!piece) return;
    const { wanted, base64, next } = piece;
    if (!wanted.offset) pieces = [];
    pieces.push(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
    if (next) return void setTimeout(set, 0, "export-wanted", { data: { ...wanted, offset: next } });
    const href = URL.createObjectURL(new Blob(pieces.splice(0)));
    Object.assign(document.createElement("a"), { href, download: wanted.name }).click();
    setTimeout(URL.revokeObjectURL, 60000, href);
  };

  document.addEventListener(
    "click",
    (event) => {
      if (!byId("review")) return;
      const { target } = event;
      if (target.closest("#record-save") && event.isTrusted) afterSave = null;
      if (target.closest("#record-next")) leave(() => step(1));
      if (target.closest("#record-previous")) leave(() => step(-1));
      if (target.closest("#record-approve")) approve();
      const away = target.closest("a[href]:not([download])") && !event.ctrlKey && !event.metaKey;
      if (away && unsaved() && !confirm(`Leave without saving ${opened}?`)) {
        event.preventDefault();
        event.stopPropagation();
      }
    },
    true,
  );

  document.addEventListener("keydown", (event) => {
    if (!byId("review")) return;
    const by = event.altKey && { PageDown: 1, PageUp: -1 }[event.key];
    const row = event.target.closest("#records .ag-row");
    if (by) leave(() => step(by));
    else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) save(null);
    else if (event.key === "Enter" && row) withGrid((grid) => open(grid.getDisplayedRowAtIndex(Number(row.getAttribute("row-index"))).data?.name));
    else return;
    event.preventDefault();
    event.stopPropagation();
  }, true);

  window.addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
})(window.alarmwise);

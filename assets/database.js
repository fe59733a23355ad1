// Moving through the records of the alarm database without losing an edit, and its export.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const set = (id, props) => dash_clientside.set_props(id, props);
  const byId = (id) => document.getElementById(typeof id === "string" ? id : JSON.stringify(id));
  const known = (id) => dash_component_api.getLayout(id)?.props.value || "";
  const withGrid = (use) => byId("records") && dash_ag_grid.getApiAsync("records").then(use);
  const fieldsOf = (record) => Object.keys(record?.texts || {}).map((name) => ({ record: name }));
  let opened = null;
  let afterSave = null;
  const unsaved = () => Boolean(byId("review")) && fieldsOf(opened).some((id) => known(id) !== opened.texts[id.record]);

  // Every choice stays on offer while a field holds one of them.
  window.dashMantineFunctions = { ...window.dashMantineFunctions, allOptions: ({ options }) => options };

  // An input tells Dash of a keystroke a moment later, and a quick save would leave it out.
  async function caughtUp() {
    const same = (id) => !byId(id) || byId(id).value.replaceAll("\n", "") === known(id).replaceAll("\n", "");
    for (let tries = 0; tries < 100 && ![...fieldsOf(opened), "record-reason"].every(same); tries++) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }

  async function save(then, button = "record-save") {
    await caughtUp();
    afterSave = then;
    byId(button)?.click();
  }

  const leave = (then) => caughtUp().then(() => (unsaved() ? save(then) : then()));
  const step = (by) => set("record-step", { data: { step: by, order: Math.random() } });
  const open = (alarm) => alarm && alarm !== opened?.alarm && leave(() => app.select({ alarm }));

  // Unsaved edits stay with the tab, so that they outlast Back, the header and a login that has ended.
  const DRAFTS = "alarmwise-record-drafts";
  const drafts = () => JSON.parse(sessionStorage.getItem(DRAFTS) || "{}");
  const draftKey = ({ owner, alarm }) => JSON.stringify([owner, alarm]);
  const isOwn = ({ owner }) => String(owner) === String(opened?.owner);

  function draftsBeside(record) {
    const { [draftKey(record)]: _, ...others } = drafts();
    return others;
  }

  function keepDraft() {
    const others = draftsBeside(opened);
    const { owner, alarm, texts } = opened;
    const edits = fieldsOf(opened).map((id) => [id.record, texts[id.record], known(id)]);
    const own = { [draftKey(opened)]: { owner, alarm, edits: edits.filter(([, was, now]) => was !== now) } };
    sessionStorage.setItem(DRAFTS, JSON.stringify(unsaved() ? { ...others, ...own } : others));
    const waiting = Object.values(others).filter(isOwn).map((draft) => draft.alarm).join(", ");
    const text = waiting && `Edits to ${waiting} are not saved yet. They come back when you open the record.`;
    if (byId("record-drafts").textContent !== text) set("record-drafts", { children: text });
  }

  // With the texts that they were made on, so that another's edit since then still clashes.
  function restoreDraft(record, { edits }) {
    const texts = { ...record.texts, ...Object.fromEntries(edits.map(([name, was]) => [name, was])) };
    for (const [name, , value] of edits) set({ record: name }, { value });
    set("record-opened", { data: { ...record, texts } });
  }

  app.isOpenRecord = (row) => Boolean(row) && row.name === opened?.alarm;

  function markOpenRow(grid) {
    const row = grid.getRowNode(opened?.alarm);
    const focus = document.activeElement.closest("#records") && grid.getFocusedCell();
    if (row) grid.ensureIndexVisible(row.rowIndex);
    grid.redrawRows();
    if (focus) grid.setFocusedCell(focus.rowIndex, focus.column);
  }

  app.watchRecord = function (record) {
    if (opened?.alarm !== record?.alarm) withGrid(markOpenRow);
    const draft = record && record.opening !== opened?.opening && drafts()[draftKey(record)];
    opened = record;
    if (draft) setTimeout(restoreDraft, 0, record, draft);
    else if (record && byId("review")) keepDraft();
    return !unsaved();
  };

  app.neighbourFound = function (found) {
    const end = `This is the ${found.step > 0 ? "last" : "first"} in the list.`;
    set("record-end", { children: found.alarm ? null : end });
    if (found.alarm) app.select({ alarm: found.alarm });
  };

  app.recordClicked = (cell) => void (cell && !cell.colId.startsWith("ag-Grid") && open(cell.rowId));

  app.recordsChanged = function (change) {
    const then = afterSave;
    afterSave = null;
    if (change?.alarm && !change.clashes) sessionStorage.setItem(DRAFTS, JSON.stringify(draftsBeside({ ...opened, ...change })));
    withGrid((grid) => grid.refreshInfiniteCache());
    if (change?.go_on && then) then();
  };

  app.listRecordsAnew = function (find, which) {
    app.remember({ find, which: which === "All records" ? null : which });
    withGrid((grid) => {
      grid.deselectAll();
      grid.setRowCount(1, false); // an empty grid would ask for no rows
      grid.ensureIndexVisible(0);
      grid.purgeInfiniteCache();
    });
  };

  // A bulk edit must not reach a ticked row that a filter has hidden.
  let filters = "{}";
  app.untickIfRefiltered = function (request) {
    const now = JSON.stringify(request?.filterModel || {});
    if (now !== filters) withGrid((grid) => grid.deselectAll());
    filters = now;
  };

  app.bulkLabel = (ticked, count) =>
    ticked?.length ? `Change ${ticked.length} ticked` : `Change all ${(count || "0").split(" ")[0]} listed`;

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

  function takeOver(event, action) {
    event.preventDefault();
    event.stopPropagation();
    action?.();
  }

  function onClick(event) {
    const { target } = event;
    if (target.closest("#record-save") && event.isTrusted) takeOver(event, () => save(null));
    if (target.closest("#record-next")) leave(() => step(1));
    if (target.closest("#record-previous")) leave(() => step(-1));
    if (target.closest("#record-approve") && event.isTrusted) takeOver(event, () => save(() => step(1), "record-approve"));
    const leaving = target.closest("a[href]") && !event.ctrlKey && !event.metaKey;
    if (leaving && unsaved() && !confirm(`Leave without saving ${opened.alarm}?`)) takeOver(event);
  }

  function onKey(event) {
    const by = event.altKey && { PageDown: 1, PageUp: -1 }[event.key];
    const row = event.target.closest("#records .ag-row")?.getAttribute("row-index");
    const openRow = (grid) => open(grid.getDisplayedRowAtIndex(Number(row)).data?.name);
    if (by) takeOver(event, () => leave(() => step(by)));
    else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) takeOver(event, () => save(null));
    else if (event.key === "Enter" && row) takeOver(event, () => withGrid(openRow));
  }

  document.addEventListener("click", (event) => byId("review") && onClick(event), true);
  document.addEventListener("keydown", (event) => byId("review") && onKey(event), true);
  window.addEventListener("beforeunload", (event) => {
    if (Object.values(drafts()).some(isOwn) && !app.isGoingToLogin()) event.preventDefault();
  });
})(window.alarmwise);

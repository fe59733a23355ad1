// Keeps the user's place while pages are drawn anew: scroll position, focus, and grids' filters and order.
window.alarmwise = window.alarmwise || {};

(function (app) {
  let wantedTop = history.state?.top || 0;
  let isSettled = false;
  let path = location.pathname;
  let focusedId = "";

  // The browser would scroll before the results have come, when the page is still too short.
  history.scrollRestoration = "manual";

  function scrollOnceTallEnough() {
    if (!wantedTop || !isSettled || document.documentElement.scrollHeight < wantedTop + innerHeight - 1) return;
    window.scrollTo(0, wantedTop);
    wantedTop = 0;
  }

  new ResizeObserver(scrollOnceTallEnough).observe(document.body);
  for (const kind of ["wheel", "pointerdown", "keydown"]) document.addEventListener(kind, () => (wantedTop = 0), true);
  document.addEventListener("scrollend", () => {
    if (isSettled && !wantedTop) history.replaceState({ ...history.state, top: scrollY }, "");
  });

  // dash-ag-grid attaches listeners too late to hear of a grid's first drawing.
  const restored = new WeakSet();
  function restoreGrids() {
    for (const [id, kept] of Object.entries(history.state?.grids || {})) {
      const grid = document.getElementById(id);
      if (!isSettled || !grid || restored.has(grid)) continue;
      restored.add(grid);
      dash_ag_grid.getApiAsync(id).then((api) => {
        api.applyColumnState({ state: kept.order, defaultState: { sort: null } });
        api.setFilterModel(kept.filter);
      }, () => null);
    }
  }
  new MutationObserver(restoreGrids).observe(document.body, { childList: true, subtree: true });

  app.place = {
    keepGrid({ api }, id) {
      restored.add(document.getElementById(id));
      const order = api.getColumnState().filter((column) => column.sort);
      const kept = { filter: api.getFilterModel(), order: order.map(({ colId, sort, sortIndex }) => ({ colId, sort, sortIndex })) };
      history.replaceState({ ...history.state, grids: { ...history.state?.grids, [id]: kept } }, "");
    },
    leave() {
      isSettled = false;
      wantedTop = history.state?.top || 0;
      focusedId = document.activeElement.id;
    },
    arrive() {
      window.scrollTo(0, 0);
      // On another page the keyboard starts at its content; on the same one it stays where it was.
      const id = path === location.pathname ? focusedId : "page";
      path = location.pathname;
      requestAnimationFrame(() => {
        isSettled = true;
        scrollOnceTallEnough();
        restoreGrids();
        const isLost = document.activeElement === document.body || document.activeElement.closest("#navigation");
        if (id && isLost) document.getElementById(id)?.focus({ preventScroll: true });
      });
    },
  };
})(window.alarmwise);

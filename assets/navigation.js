// The URL is the app's state. Everything that changes it goes through here.
window.alarmwise = window.alarmwise || {};

(function (app) {
  // A change to any other key selects something within the page, which then stays as it is.
  const PAGE_KEYS = ["plant", "dataset", "from", "to", "area", "show"];
  let drawn = null;

  const query = () => new URLSearchParams(location.search);
  const pageKey = () => JSON.stringify([location.pathname, ...PAGE_KEYS.map((key) => query().get(key))]);
  const announce = () => window.dispatchEvent(new PopStateEvent("popstate"));

  // Behind a proxy every path starts with a prefix. Links from the server have it already.
  app.root = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix.slice(0, -1);
  app.path = () => location.pathname.slice(app.root.length) || "/";

  app.redraw = function () {
    dash_clientside.set_props("navigation-order", { data: { link: location.pathname + location.search, order: Math.random() } });
  };

  app.go = function (link) {
    if (link !== location.pathname + location.search) {
      const [before, grids] = [pageKey(), history.state?.grids];
      history.pushState({}, "", link);
      if (pageKey() === before) history.replaceState({ grids }, "");
    }
    announce();
  };

  function linkWith(changes, dropped = []) {
    const next = query();
    dropped.forEach((key) => next.delete(key));
    Object.entries(changes).forEach(([key, value]) => (value ? next.set(key, value) : next.delete(key)));
    return `${location.pathname}?${next}`;
  }

  app.select = function (changes, dropped) {
    const isNew = Object.entries(changes).some(([key, value]) => query().get(key) !== (value || null));
    if (isNew) app.go(linkWith(changes, dropped));
  };

  // For a choice that a reload should keep, but that is no step for the back button.
  app.remember = function (changes) {
    history.replaceState(history.state, "", linkWith(changes));
    announce();
  };

  // What a page has selected under this key, for a store that holds it `before`.
  app.selected = function (path, key, before) {
    const now = query().get(key);
    return app.path() !== path || now === (before ?? null) ? dash_clientside.no_update : now;
  };

  app.chooseDataset = function (dataset) {
    if (dataset && query().has("dataset")) app.select({ dataset }, [...query().keys()].filter((key) => key !== "plant"));
  };

  app.choosePlant = function (plant) {
    if (plant) app.select({ plant }, [...query().keys()]);
  };

  app.unfold = function (id) {
    const section = document.getElementById(id).closest("details");
    section.open = true;
    section.querySelector("summary").focus({ preventScroll: true });
    section.scrollIntoView();
  };

  app.route = function (order, before) {
    const ordered = order && order.order !== (before && before.order);
    if (ordered) app.go(order.link);
    if (!ordered && drawn === pageKey()) return dash_clientside.no_update;
    drawn = pageKey();
    app.place.leave();
    return { path: app.path(), search: location.search, order: order && order.order };
  };

  // As with Dash's own links, but these can say which page is the current one.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("#navigation a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    app.go(link.getAttribute("href"));
  });

  // A fragment in the URL would be one more step for the back button.
  document.addEventListener("click", (event) => {
    if (!event.target.closest(".skip")) return;
    event.preventDefault();
    document.getElementById("page").focus({ preventScroll: true });
  });

  // Writes the plant and dataset that the server chose into the URL, so that a bookmark keeps to them.
  app.arrived = function (shown) {
    if (!shown) return;
    document.title = `${shown.title} · Alarmwise`;
    app.place.arrive();
    if (Object.entries(shown.chosen).some(([key, value]) => query().get(key) !== value)) {
      history.replaceState(history.state, "", linkWith(shown.chosen));
      drawn = pageKey();
      announce();
    }
  };
})(window.alarmwise);

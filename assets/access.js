// Dash drops a failed request in silence. This says why it failed, or goes to the login.
window.alarmwise = window.alarmwise || {};

(function (app) {
  const UNREACHABLE = "The server cannot be reached, so your last step may not have been saved. Reload the page once it is back.";
  const send = window.fetch.bind(window);
  let leaving = false;

  app.isGoingToLogin = () => leaving;

  function tell(problem) {
    document.getElementById("refusal-text").textContent = problem;
    document.getElementById("refusal").hidden = !problem;
  }

  function toLogin() {
    if (leaving) return;
    leaving = true;
    location.assign(`${app.root}/login?${new URLSearchParams({ next: app.path() + location.search, ended: 1 })}`);
  }

  // A refused choice must not stay on the screen beside a result that was made without it.
  function takeBack(body) {
    const { changedPropIds = [] } = JSON.parse(body);
    if (changedPropIds.some((cause) => /\.(value|checked|cellValueChanged)$/.test(cause))) app.redraw();
  }

  window.fetch = async function (url, options) {
    const isDash = String(url).includes("/_dash-");
    const response = await send(url, options).catch((error) => {
      if (isDash) tell(UNREACHABLE);
      throw error;
    });
    if (response.status === 401) {
      toLogin();
      return new Promise(() => {});
    }
    if (isDash && !response.ok) {
      const answer = await response.clone().json().catch(() => ({}));
      tell(answer.problem || (response.status > 500 ? UNREACHABLE : `The server refused that (${response.status}).`));
      if (response.status === 403 && options?.body) takeBack(options.body);
    }
    return response;
  };

  window.addEventListener("pageshow", () => (leaving = false));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && tell(""));
  document.addEventListener("click", ({ target }) => target.closest("#refusal button, .side a") && tell(""));
})(window.alarmwise);

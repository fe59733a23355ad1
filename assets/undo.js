// The undo bar stays until it is dismissed or the user goes elsewhere. Its step stays in the history.
window.alarmwise = window.alarmwise || {};

(function (app) {
  function dismiss() {
    if (document.querySelector("#undo-bar .message")) dash_clientside.set_props("undo-bar", { children: null });
  }

  app.leaveUndoPlant = function (shown, plant) {
    if (shown?.chosen.plant !== plant) dismiss();
  };

  document.addEventListener("click", ({ target }) => target.closest(".undo-close, .side a") && dismiss());
})(window.alarmwise);

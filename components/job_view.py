"""Shows a job on a page: its progress with a cancel button, then its result or why it failed."""

from collections.abc import Callable
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props

from components import widgets
from components.services import services
from components.view import View
from workspace.jobs import CANCELLED, Done, Failed, Job, Working, explain
from workspace.storage import new_id

Request = dict[str, Any]
_QUICK_ANSWER_S = 0.3
_POLL_MS, _SLOWEST_POLL_MS = 100, 1000


class JobView:
    """Create one at the top of a module, since it registers a callback.

    A request is a small JSON object whose `search` is the URL's. `make_job` turns it into a job,
    and `render` turns the job's result into components. A `title` tells the job from others
    on its page while it works, and if it fails.
    """

    def __init__(
        self,
        name: str,
        make_job: Callable[[View, Request], Job],
        render: Callable[[View, Request, Any], Any],
        title: str = "",
    ) -> None:
        self._name, self._make_job, self._render = name, make_job, render
        self._title = title
        self.request_id = f"{name}-request"
        callback(
            Output(f"{name}-job", "className"),
            Output(f"{name}-result", "children"),
            Output(f"{name}-progress", "value"),
            Output(f"{name}-step", "children"),
            Output(f"{name}-problem", "children"),
            Output(f"{name}-poll", "max_intervals"),
            Output(f"{name}-poll", "interval"),
            Input(self.request_id, "data"),
            Input(f"{name}-poll", "n_intervals"),
            Input(f"{name}-cancel", "n_clicks"),
            Input(f"{name}-retry", "n_clicks"),
            State(f"{name}-watcher", "data"),
        )(self._update)

    def layout(self, view: View | None = None, **request: Any) -> html.Div:
        """With a view the job starts at once; without, it waits for `start`."""
        name, title = self._name, html.B(self._title, hidden=not self._title)
        working = [
            title,
            html.Span("Starting", id=f"{name}-step"),
            dmc.Progress(id=f"{name}-progress", value=0, flex=1, **{"aria-label": "Progress"}),
            widgets.button("Cancel", f"{name}-cancel"),
        ]
        failed = [
            title,
            html.Span(id=f"{name}-problem"),
            widgets.button("Try again", f"{name}-retry"),
        ]
        return html.Div(
            [
                dcc.Store(
                    self.request_id, data={"search": view.search, **request} if view else None
                ),
                dcc.Store(f"{name}-watcher", data=new_id()),
                dcc.Interval(f"{name}-poll", interval=_POLL_MS, max_intervals=0),
                html.Div(working, className="message job-progress", role="status"),
                html.Div(failed, className="message problem job-problem", role="alert"),
                html.Div(id=f"{name}-result", className="job-result"),
            ],
            id=f"{name}-job",
            className="job working" if view else "job idle",
        )

    def start(self, view: View, **request: Any) -> None:
        """From another callback. Asking again for the same thing draws it again."""
        set_props(self.request_id, {"data": {**request, "search": view.search, "order": new_id()}})

    def clear(self) -> None:
        set_props(self.request_id, {"data": None})

    def _update(
        self, request: Request | None, polls: int | None, _: int, __: int, watcher: str
    ) -> tuple[Any, ...]:
        if request is None:
            return "job idle", None, 0, "Starting", None, 0, _POLL_MS
        view = View.of(request["search"])
        try:
            state = self._state(self._make_job(view, request), watcher)
            if isinstance(state, Done):
                result = self._render(view, request, state.result)
                return "job done", result, 0, "", None, 0, _POLL_MS
        except Exception as error:
            state = Failed(explain(error))
        if isinstance(state, Working):
            # One more poll at a time: a steady timer would overtake slow answers for ever.
            return (
                "job working",
                no_update,
                100 * state.fraction,
                state.step,
                None,
                (polls or 0) + 1,
                _poll_ms(),
            )
        return "job failed", None, 0, "", state.message, 0, _POLL_MS

    def _state(self, job: Job, watcher: str) -> Working | Done | Failed:
        runner, causes = services().runner, set(ctx.triggered_prop_ids.values())
        if f"{self._name}-cancel" in causes:
            runner.cancel(job, watcher)
            return CANCELLED
        is_poll = causes == {f"{self._name}-poll"}
        return runner.ask(job, watcher, _QUICK_ANSWER_S, anew=not is_poll)


def _poll_ms() -> int:
    """The longer the queue, the rarer the polls, or they alone would keep the server busy."""
    return min(_POLL_MS * (1 + int(services().runner.health()["queued"])), _SLOWEST_POLL_MS)

"""Small building blocks, so that the same thing looks the same on every page."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from analytics.alarms.kpis import Kpi

_VERDICT_MARKS = {"meets": "✓", "acceptable": "!", "misses": "✗", "unknown": "?"}
_ROWS_THAT_NEVER_SCROLL = 5


def heading(title: str, *actions: Any) -> html.Div:
    return html.Div([html.H1(title), row(*actions)], className="heading")


def lead(*text: Any) -> html.P:
    """The page's result in a sentence or two."""
    return html.P(text, className="lead")


def hint(*text: Any) -> html.P:
    return html.P(text, className="hint")


def row(*children: Any) -> html.Div:
    return html.Div(children, className="row")


def stack(*children: Any) -> html.Div:
    return html.Div(children, className="stack")


def columns(*children: Any) -> html.Div:
    return html.Div([child for child in children if child is not None], className="columns")


def card(title: Any, *children: Any, about: str | None = None, actions: Any = None) -> html.Section:
    top = html.Div(
        [html.Div([html.H2(title), about and hint(about)]), actions], className="card-top"
    )
    return html.Section([top, *children], className="card")


def figure_tile(value: str, label: str) -> html.Div:
    return html.Div([html.Div(value, className="figure"), html.Div(label)], className="tile")


def tiles(*children: Any) -> html.Div:
    return html.Div(children, className="tiles")


def verdict(kpi: Kpi) -> html.Span:
    """A mark and words beside the colour."""
    mark = html.Span(_VERDICT_MARKS[kpi.verdict], className="mark")
    return html.Span([mark, kpi.verdict_text], className=f"verdict {kpi.verdict}")


def tag(text: str, attention: bool = False) -> html.Span:
    return html.Span(text, className="tag attention" if attention else "tag")


def guards(objections: Sequence[str]) -> html.Span:
    return tag("Needs review" if objections else "Passes every guard", bool(objections))


def problem(*message: Any) -> html.Div:
    return html.Div(message, className="message problem", role="alert")


def notice(*message: Any) -> html.Div:
    return html.Div(message, className="message", role="status")


def notes(items: Iterable[str]) -> html.Ul | None:
    listed = [html.Li(item) for item in items]
    return html.Ul(listed, className="notes") if listed else None


def facts(labelled: Mapping[str, Any]) -> html.Dl:
    pairs = ((html.Dt(label), html.Dd(fact)) for label, fact in labelled.items())
    return html.Dl([part for pair in pairs for part in pair], className="facts")


def button(
    label: str,
    button_id: str | dict[str, str],
    primary: bool = False,
    spoken: str = "",
    **more: Any,
) -> Any:
    """`spoken` is what a screen reader says, where the label alone is not enough."""
    more |= {"aria-label": spoken} if spoken else {}
    variant = "filled" if primary else "default"
    return dmc.Button(label, id=button_id, variant=variant, size="xs", **more)


def clear_button(label: str) -> dict[str, Any]:
    """A select's `clearButtonProps`. Mantine hides that button from keys and screen readers."""
    return {"aria-label": f"Clear {label}", "aria-hidden": False, "tabIndex": 0}


def select(
    select_id: str | dict[str, Any],
    label: str,
    choices: Mapping[str, str],
    value: str | None,
    empty: str | None = None,
    **more: Any,
) -> Any:
    """With words for `empty`, the choice can be cleared."""
    return dmc.Select(
        id=select_id,
        label=label,
        data=[{"value": choice, "label": words} for choice, words in choices.items()],
        value=value,
        placeholder=empty,
        clearable=empty is not None,
        allowDeselect=empty is not None,
        clearButtonProps=clear_button(label),
        searchable=len(choices) > 15,
        limit=200,
        size="xs",
        **more,
    )


def time_field(field_id: str | dict[str, str], label: str, value: str = "", **more: Any) -> Any:
    """Text, since a browser's own field would show its locale's format, and no other part does."""
    look = {"placeholder": "YYYY-MM-DD hh:mm", "size": "xs", "w": 160}
    return dmc.TextInput(id=field_id, label=label, value=value.replace("T", " "), **look, **more)


def link(text: Any, href: str, class_name: str = "link") -> dcc.Link:
    return dcc.Link(text, href=href, className=class_name)


def tabs(titles: Mapping[str, str], current: str) -> html.Div:
    """Links to a page's parts. `titles` is by address, and `current` one of them."""
    links = [
        link(title, href, "current" if title == current else "") for href, title in titles.items()
    ]
    return html.Div(links, className="tabs")


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], numbers: Sequence[int] = ()) -> Any:
    """For a few rows that need no sorting. `numbers` are the columns that align right."""

    def align(column: int) -> str:
        return "number" if column in numbers else ""

    head = html.Tr(
        [(html.Th if name else html.Td)(name, className=align(i)) for i, name in enumerate(header)]
    )
    body = [html.Tr([html.Td(c, className=align(i)) for i, c in enumerate(row)]) for row in rows]
    stop = 0 if len(body) > _ROWS_THAT_NEVER_SCROLL else None  # keys scroll only what has the focus
    whole = html.Table([html.Thead(head), html.Tbody(body)])
    return html.Div(whole, className="table", tabIndex=stop)


def folded(title: str, *children: Any, opened: bool = False) -> html.Details:
    return html.Details([html.Summary(title), stack(*children)], className="card", open=opened)

"""Suppression rules, each with its gain and its price."""

from typing import Any

from dash import html

from analytics.floods.rules import SuggestedRule, SuggestedRules
from analytics.floods.summary import rule_cautions, rule_gain, rule_price
from analytics.wording import counted, duration, listed
from components import widgets
from components.floods.groups import choices_at
from components.job_view import JobView, Request
from components.view import View
from usecases import floods as tasks
from workspace.jobs import Job

_MOST_RULES = 100


def _job(view: View, request: Request) -> Job:
    return Job(tasks.rules, (view.scope, choices_at(view, request["cut"])))


def _render(view: View, _: Request, found: SuggestedRules) -> Any:
    if not found.rules:
        return widgets.card("Suppression rules", about=" ".join(found.notes))
    rows = [_row(view, suggested) for suggested in found.rules[:_MOST_RULES]]
    about = (
        "Each is replayed by itself on the whole log, and is for review: that one alarm has always"
        " followed another does not show that it needs no response. The plan uses the kept cut."
    )
    if len(rows) < len(found.rules):
        about += f" The best {len(rows)} of {len(found.rules):,} are listed."
    return widgets.card(
        "Suppression rules",
        html.Div(
            widgets.table(("When this comes", "Hold back", "Gain", "Price"), rows),
            id="flood-rule-list",
        ),
        widgets.notes(found.notes),
        about=about,
        actions=widgets.link(
            "Review in the plan", view.link("/recommendations", show="changes"), "button-link"
        ),
    )


rules = JobView("flood-rules", _job, _render, "Suppression rules")


def _row(view: View, suggested: SuggestedRule) -> list[Any]:
    rule = suggested.rule
    seen = f"In {suggested.floods_with_trigger:,} of {counted(suggested.floods, 'flood')}"
    return [
        [
            widgets.link(rule.trigger, view.link("/bad-actors", alarm=rule.trigger)),
            widgets.hint(f"{seen} of cluster\N{NO-BREAK SPACE}{suggested.cluster}"),
        ],
        [
            f"{counted(len(rule.followers), 'alarm')} for {duration(rule.hold_s)}",
            widgets.hint(listed(list(rule.followers), 40)),
        ],
        rule_gain(suggested),
        [rule_price(suggested), widgets.hint(" ".join(rule_cautions(suggested)))],
    ]

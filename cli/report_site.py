"""What a report on the command line takes from the site's workspace, if it is given one."""

import argparse
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from analytics.errors import InputError
from analytics.floods import FloodLibrary
from analytics.plan import Policy
from analytics.plan.recommendation import Decision
from analytics.rationalization import NO_FACTS, AlarmRecord, GuardFacts
from cli.output import tell_notes
from reports.content import SITE_NAME, checked_site
from workspace.folder import Workspace, is_workspace


@dataclass(frozen=True)
class Site:
    name: str = ""
    policy: Policy = field(default_factory=Policy)
    decisions: tuple[Decision, ...] = ()
    records: tuple[AlarmRecord, ...] = ()
    facts: GuardFacts = NO_FACTS
    flood_library: FloodLibrary = field(default_factory=FloodLibrary)

    @classmethod
    def of(cls, parsed: argparse.Namespace) -> "Site":
        """Flags come before what is saved."""
        site = _saved(parsed.workspace) if parsed.workspace else cls()
        values = asdict(site.policy) | dict(parsed.set)
        name = site.name if parsed.site is None else checked_site(parsed.site)
        return replace(site, name=name, policy=Policy.from_values(values))


def _saved(folder: Path) -> Site:
    # A mistyped folder would become a new workspace, and the report would take the defaults.
    if not is_workspace(folder):
        raise InputError(f"{folder} is no workspace: it has no workspace.json.")
    workspace = Workspace(folder)
    try:
        real = [dataset.id for dataset in workspace.datasets.all() if not dataset.simulated]
        if not real:
            tell_notes(["The workspace holds no dataset of the plant, so no decisions are used."])
        return Site(
            workspace.saved.get(SITE_NAME) or "",
            workspace.saved.policy(),
            workspace.decisions.of(real[0]) if real else (),
            tuple(workspace.alarms.all()),
            workspace.alarms.guard_facts(),
            workspace.saved.flood_library(),
        )
    finally:
        workspace.results.close()

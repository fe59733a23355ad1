"""What `alarmwise report` reports on: a dataset of a workspace, or files."""

import argparse
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from pathlib import Path

from analytics.errors import InputError
from analytics.plan import Policy
from analytics.readers import ReadOptions, read_trends
from analytics.wording import quoted
from cli.output import tell_notes
from cli.reading import read_options, trend_options
from reports.content import checked_site
from usecases.given_files import GivenFiles, read_as_confirmed
from usecases.plants import plant_meant
from usecases.reporting import Heading, KpiRequest, ReportRequest
from usecases.single_run import SingleRun
from workspace.folder import Workspace, is_workspace
from workspace.plant import Plant


@contextmanager
def opened_plant(parsed: argparse.Namespace) -> Iterator[Plant | None]:
    folder: Path | None = parsed.workspace
    if folder is None:
        yield None
        return
    # A mistyped folder would become a new workspace, and the report would take the defaults.
    if not is_workspace(folder):
        raise InputError(f"{folder} is no workspace: it has no workspace.json.")
    workspace = Workspace(folder)
    with closing(workspace.results):
        yield plant_meant(workspace.plants, parsed.plant, parsed.dataset, parsed.logs)


def site_name(parsed: argparse.Namespace, plant: Plant | None) -> str:
    if parsed.site is not None:
        return checked_site(parsed.site)
    return plant.name if plant else ""


def policy(parsed: argparse.Namespace, plant: Plant | None) -> Policy:
    """Flags come before what is saved."""
    saved = plant.saved.policy() if plant else Policy()
    return Policy.from_values(asdict(saved) | dict(parsed.set))


class Source:
    def __init__(self, parsed: argparse.Namespace, plant: Plant | None) -> None:
        self._parsed, self._plant = parsed, plant
        self._policy, site = policy(parsed, plant), site_name(parsed, plant)
        self._files: GivenFiles | None = None
        dataset = plant.dataset_named(parsed.dataset) if plant and parsed.dataset else None
        if plant and dataset and not parsed.logs:
            if read_options(parsed) != ReadOptions():
                raise InputError("A dataset has been read already, so it takes no reading flags.")
            period = dataset.clock.period(parsed.first, parsed.last)
            self.scope, self.run = plant.scope(dataset, *period, parsed.area), SingleRun(plant)
            self.heading = Heading.of(plant, dataset, site)
            return
        options = read_options(parsed)
        given = read_as_confirmed(parsed.logs, options, plant, dataset)
        tell_notes(given.read.reading.all_notes)
        if given.like:
            like = quoted(given.like.name)
            tell_notes([f"The mapping, flood settings and filter designs are those of {like}."])
        trends = read_trends(parsed.trends, trend_options(options)) if parsed.trends else None
        tell_notes(trends.reading.all_notes if trends else ())
        period = given.read.log.clock.period(parsed.first, parsed.last)
        self._files = GivenFiles.of(given, trends, plant, period, parsed.area)
        self.scope, self.run = self._files.scope, SingleRun(self._files)
        self.heading = replace(self._files.heading, site=site)

    def kpi_request(self) -> KpiRequest:
        return KpiRequest(self.scope, self._policy, self._parsed.every, self._parsed.periods)

    def report_request(self, chosen: tuple[str, ...]) -> ReportRequest:
        if self._files:
            request = self._files.report_request(chosen)
        else:
            assert self._plant
            request = ReportRequest.of(self._plant, self.scope, chosen)
        inputs = replace(request.inputs, policy=self._policy)
        return replace(request, heading=self.heading, inputs=inputs)

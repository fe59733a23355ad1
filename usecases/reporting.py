"""The reports. The page, the command and the scheduled run all get theirs here."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from analytics.alarms.periodic import PeriodicKpis, periodic_kpis
from analytics.alarms.periods import Every
from analytics.errors import InputError
from analytics.floods import FloodLibrary
from analytics.plan import Policy
from analytics.readers.reading import Reading
from reports import files
from reports.choices import SECTIONS
from reports.content import Report, Subject, period_text, periodic_subject
from reports.document import Document
from reports.files import Written
from reports.response_sheets import Sheets, sheets_document
from reports.sections import Section
from usecases import floods, plan
from usecases.faults import FaultSection
from usecases.plan import PlanInputs
from usecases.segments import SegmentSection
from usecases.work import Work
from workspace.datasets import Dataset
from workspace.plant import Plant
from workspace.scopes import GuardedScope

Named = tuple[str, Written]
_MOST_FOUND_DESIGNS = 3


@dataclass(frozen=True)
class Heading:
    """What a report says of where its figures come from."""

    name: str
    site: str
    reading: Reading | None
    trend_reading: Reading | None = None

    @classmethod
    def of(cls, plant: Plant, dataset: Dataset, site: str | None = None) -> "Heading":
        """`site` stands in for the plant's name."""
        site = plant.name if site is None else site
        return cls(dataset.name, site, dataset.how_read("log"), dataset.how_read("trends"))

    @property
    def trend_readings(self) -> list[Reading]:
        return [self.trend_reading] if self.trend_reading else []


@dataclass(frozen=True)
class ReportRequest:
    """All that the alarm report depends on."""

    heading: Heading
    inputs: PlanInputs
    flood_library: FloodLibrary
    chosen: tuple[str, ...]
    on_trends: Mapping[str, SegmentSection | FaultSection | Section | None] = field(
        default_factory=dict
    )
    """The sections that come from people's work on the trends, by name."""
    simulated: bool = False
    period: str = ""
    """These two are for a report that has no plan to take them from."""

    @property
    def has_plan(self) -> bool:
        return self.inputs.has_log or bool(self.inputs.designs)

    @classmethod
    def of(
        cls, plant: Plant, scope: GuardedScope, chosen: tuple[str, ...], site: str | None = None
    ) -> "ReportRequest":
        dataset, inputs = plant.dataset(scope.dataset), PlanInputs.of(plant, scope)
        heading = Heading.of(plant, dataset, site)
        on_trends = {
            "segments": SegmentSection.of(plant, scope) if "segments" in chosen else None,
            "faults": FaultSection.of(plant, scope) if "faults" in chosen else None,
        }
        period = period_text(dataset.clock, *scope.within(dataset.first_ms, dataset.last_ms))
        library = plant.saved.flood_library()
        return cls(heading, inputs, library, chosen, on_trends, dataset.simulated, period)


def alarm_report(context: Work, request: ReportRequest, printed: bool) -> Report:
    """The plan and all around it. Only a `printed` report needs the sections with charts."""
    inputs, heading = request.inputs, request.heading
    if not request.has_plan:
        raise InputError("This dataset has no alarm log and no filter design, so no changes.")
    sections = _sections(context.during(0, 0.8), request) if printed else []
    return Report(
        heading.name,
        plan.log_of(context, inputs),
        context.during(0.8, 1).result_of(plan.plan, inputs),
        heading.reading,
        inputs.scope.area,
        sections,
        heading.trend_readings,
        heading.site,
        request.chosen,
    )


def report_file(context: Work, request: ReportRequest, kind: str) -> Named:
    """The alarm report as a file of this `kind`, with a name for it."""
    printed = kind in files.PRINTABLE
    if printed and not request.has_plan:
        subject = _subject(request)
        document = Document.closed(subject, _sections(context, request), request.chosen)
        return files.file_name(subject.title, kind), files.write_document(document, kind)
    report = alarm_report(context.during(0, 0.5), request, printed)
    written = files.write_report(report, kind, context.during(0.5, 1).progress)
    return files.file_name(report.subject.title, kind), written


def _subject(request: ReportRequest) -> Subject:
    return Subject(
        name=request.heading.name,
        site=request.heading.site,
        simulated=request.simulated,
        period=request.period,
        readings=request.heading.trend_readings,
    )


def _sections(context: Work, request: ReportRequest) -> list[Section]:
    """A section that cannot be made says why, and does not stop the report."""
    names = [name for name in ("floods", "filters", *request.on_trends) if name in request.chosen]
    sections = []
    for done, name in enumerate(names):
        part = context.during(done / len(names), (done + 1) / len(names))
        try:
            sections.append(_section(part, request, name))
        except InputError as error:
            sections.append(Section(SECTIONS[name], [str(error)]))
    return [section for section in sections if section]


def _section(context: Work, request: ReportRequest, name: str) -> Section | None:
    from reports.filter_section import filter_section  # matplotlib is slow to import
    from reports.flood_section import flood_section

    inputs = request.inputs
    if name == "floods" and inputs.has_log:
        study = floods.study(context, inputs.scope, inputs.flood_choices)
        return flood_section(context.log(inputs.scope), study, request.flood_library)
    if name == "filters":
        designs = plan.designs_in_scope(context, inputs)[0]
        designs += plan.found_designs(context, inputs, _MOST_FOUND_DESIGNS)
        return filter_section(designs) if designs else None
    section = request.on_trends.get(name)
    return section.made(context) if isinstance(section, SegmentSection | FaultSection) else section


@dataclass(frozen=True)
class KpiRequest:
    """All that the KPIs by week or month depend on."""

    scope: GuardedScope
    policy: Policy
    every: Every
    last: int | None

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope, every: Every, last: int | None) -> "KpiRequest":
        return cls(scope.for_counting, plant.saved.policy(), every, last)


def kpis_by_period(context: Work, request: KpiRequest) -> PeriodicKpis:
    context.progress(0, "Loading the log")
    log = context.log(request.scope)
    return periodic_kpis(log, request.every, request.policy, request.last, context.progress)


def kpi_subject(
    context: Work, request: KpiRequest, heading: Heading, study: PeriodicKpis
) -> Subject:
    log, area = context.log(request.scope), request.scope.area
    return periodic_subject(heading.name, log, study, heading.reading, area, heading.site)


def kpi_file(context: Work, request: KpiRequest, heading: Heading, kind: str) -> Named:
    """The KPI report as a file of this `kind`, with a name for it."""
    study = context.during(0, 0.6).result_of(kpis_by_period, request)
    subject = kpi_subject(context, request, heading, study)
    context.progress(0.6, "Drawing the trends")
    name = files.file_name(f"KPIs {study.periods[study.latest].name} {subject.title}", kind)
    return name, files.write_periodic(subject, study, kind)


def sheets_of(plant: Plant, area: str | None) -> Sheets:
    """The operators' response sheets from the plant's alarm database."""
    return replace(Sheets.of(plant.alarms.all(), area), simulated=plant.is_demo)


def sheets_file(context: Work, sheets: Sheets, site: str, area: str | None, kind: str) -> Named:
    context.progress(0.3, "Laying out the sheets")
    written = files.write_document(sheets_document(sheets, site, area), kind)
    return files.file_name(f"response sheets {area or site}", kind), written

"""The page, the command and the scheduled run give one report, on choices that are not defaults."""

import io
import re
from contextlib import closing
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from analytics.floods import DetectionSettings
from analytics.floods.study import FloodChoices
from analytics.progress import silent
from components.reporting import download
from components.view import View
from tests.compatibility import plant as simulated
from tests.compatibility import storing
from tests.reports.reading import html_texts
from usecases import decisions
from usecases.plan import plan_job
from workspace.folder import Workspace
from workspace.jobs import Context

DATASET = "Süd 北区"
NARROWED = {"from": "2025-03-17T00:30", "to": "2025-04-14T00:00", "area": "Nord"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """One of everything that can be saved, flood thresholds of 6 and 3, and the rules accepted."""
    folder = tmp_path_factory.mktemp("site")
    storing.fill(folder / "workspace", folder)
    workspace = Workspace(folder / "workspace")
    plant = workspace.plants.named("Werk Süd")
    dataset, context = plant.dataset_named(DATASET), Context(workspace, silent)
    detection = DetectionSettings(start_above=6, end_below=3, use_file_episodes=False)
    plant.saved.save_flood_choices(
        dataset.id, replace(FloodChoices.published(), detection=detection)
    )
    plant.saved.save_policy(replace(plant.saved.policy(), target_rate=0.01, highest_rate=0.02))
    scope = plant.scope(dataset)
    rules = [
        row
        for row in context.run(plan_job(plant, scope)).recommendations
        if row.action == "suppress"
    ]
    assert rules
    picks = [decisions.Pick(row.alarm.name, row.kind, decisions.mark(row)) for row in rules]
    decisions.decide(context, plant, scope, picks, "accepted", "kim")
    with closing(workspace.results):
        yield workspace, dataset, folder


@pytest.fixture
def on_page(site, monkeypatch):
    workspace, dataset, _ = site
    monkeypatch.setattr("components.view.workspace", lambda: workspace)

    def on_page(make_job, query=(), **request):
        job = make_job(View({"dataset": dataset.id, **dict(query)}), request)
        return Context(workspace, silent).run(job)[1].content

    return on_page


@pytest.fixture
def by_command(run, site, tmp_path):
    def by_command(kinds, *flags):
        outputs = [word for kind in kinds for word in ("-o", tmp_path / f"report.{kind}")]
        code, _, err = run("report", *flags, *outputs)
        assert code == 0, err
        return {kind: said((tmp_path / f"report.{kind}").read_bytes(), kind) for kind in kinds}

    return by_command


def said(content, kind):
    """All of a file but when it was written, and how long after the data."""
    if kind == "xlsx":
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        lines = [
            str(row) for n in book.sheet_names for row in book.get_sheet_by_name(n).to_python()
        ]
    else:
        lines = html_texts(content) if kind == "html" else content.decode().splitlines()
    lines = [line for line in lines if not line.endswith(" days ago.")]
    return [re.sub(r"20\d\d-\d\d-\d\d \d\d:\d\d[+-]\d\d:\d\d", "now", line) for line in lines]


@pytest.mark.parametrize("query", [{}, NARROWED], ids=["whole", "narrowed"])
def test_the_command_gives_the_pages_report(site, on_page, by_command, query):
    kinds = ("csv", "xlsx") if query else ("csv", "xlsx", "html")
    flags = [word for key, value in query.items() for word in (f"--{key}", value)]
    found = by_command(kinds, "--workspace", site[0].root, "--dataset", DATASET, *flags)
    for kind in kinds:
        assert found[kind] == said(on_page(download.report_job, query, kind=kind), kind), kind
    if not query:
        text = " ".join(found["html"])
        for choice in ("Werk Süd", "Pump trip", "Accepted by kim", "Median", "Segments", "“March”"):
            assert choice.casefold() in text.casefold(), choice


def test_the_scheduled_report_is_the_pages(site, on_page, by_command):
    kinds, flags = ("csv", "html"), ("--every", "week", "--last", 3, "--workspace", site[0].root)
    found = by_command(kinds, *flags, "--dataset", DATASET)
    for kind in kinds:
        assert found[kind] == said(on_page(download.kpi_job, every="week", last=3, kind=kind), kind)
    exports = site[2] / "march.csv", site[2] / "april.csv"
    page = [line.replace(DATASET, "march and 1 more") for line in found["csv"]]
    assert by_command(["csv"], *exports, *flags)["csv"] == page
    assert by_command(["csv"], *exports, *flags[:4])["csv"] != page


def test_the_datasets_own_files_give_its_plan(site, on_page, by_command):
    exports = site[2] / "march.csv", site[2] / "april.csv"
    page = said(on_page(download.report_job, kind="csv"), "csv")
    page = [line.replace(DATASET, "march and 1 more") for line in page]
    assert by_command(["csv"], *exports, "--workspace", site[0].root)["csv"] == page
    assert by_command(["csv"], *exports)["csv"] != page


def test_a_later_export_gets_the_mapping_and_choices_but_no_design_of_other_weeks(
    site, run, tmp_path
):
    export = simulated.write_log(tmp_path / "may.csv", range(40, 66))
    flags = export, "--workspace", site[0].root, "--plant", "werk süd"
    notes = run("report", *flags, "-o", tmp_path / "may.html", "--sections", "input")[2]
    assert "episode: Upset" in " ".join(html_texts((tmp_path / "may.html").read_bytes()))
    assert f"are those of “{DATASET}”" in notes and "The design for FI101 is left out" in notes
    assert "no column “When”" in run("report", *flags, "--column", "time=When")[2]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--dataset", "Nord"], "There is no dataset “Nord”. The workspace has: "),
        (["--dataset", DATASET, "--plant", "Demo plant"], "The plant has: “Demo plant”"),
        (["--dataset", DATASET, "--plant", "West"], "There is no plant “West”"),
        (["--dataset", DATASET, "--timezone", "UTC"], "takes no reading flags"),
        (["--response-sheets", "sheets.html"], "Say which plant is meant (--plant)"),
    ],
)
def test_what_cannot_be_meant_is_refused(site, run, flags, message):
    code, _, err = run("report", "--workspace", site[0].root, *flags)
    assert code == 2 and message in err

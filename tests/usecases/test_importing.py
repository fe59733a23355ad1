"""From uploads to a dataset, and a later export into the same one."""

import io
import zipfile

import pytest

from analytics.errors import InputError
from analytics.journal import EventQuery
from analytics.progress import silent
from analytics.readers import ReadOptions
from tests.logs import journal, spans_in
from usecases import importing as import_tasks
from usecases.importing import Selection
from usecases.rereading import Rereading, preview_again, read_again
from workspace import exports, log_files, storage
from workspace.folder import Workspace
from workspace.jobs import Context

MAPPED = ReadOptions(states={"rauf": "activation", "runter": "return"}, day_first=True)
FIRST = "Zeit;Tag;Status\n01.03.2024 08:00;A;rauf\n01.03.2024 08:05;;runter\n"
SECOND = "Zeit;Tag;Status\n01.03.2024 08:00;A;rauf\n01.03.2024 08:30;A;runter\n"


@pytest.fixture
def context(tmp_path):
    return Context(Workspace(tmp_path / "workspace"), silent)


def uploaded(context, text, name="log.csv"):
    uploads, content = context.workspace.uploads, text if isinstance(text, bytes) else text.encode()
    upload = uploads.begin(name, len(content))
    uploads.append(upload, 0, len(content), io.BytesIO(content))
    return (upload,)


def imported(context, text, options=MAPPED, into=None):
    selection = Selection(uploaded(context, text), options)
    return import_tasks.import_uploads(context, [selection], "Plant", into)[0]


def tried(context, *uploads):
    return import_tasks.preview(context, [Selection(uploads)])


def files_in(context):
    folder = context.workspace.root / "datasets"
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_later_export_ends_an_occurrence_and_its_overlap_counts_once(context):
    dataset = imported(context, FIRST)
    datasets = context.workspace.datasets
    assert spans_in(datasets.whole_log(dataset)) == {"A": [(0, None)]}
    assert imported(context, SECOND, into=dataset) == dataset
    assert spans_in(datasets.whole_log(dataset)) == {"A": [(0, 1800)]}
    reading = datasets.get(dataset).how_read("log")
    assert (reading.rows_read, reading.rows_used, len(reading.sources)) == (4, 2, 2)
    rows = exports.rows_aside(datasets.folder(datasets.get(dataset), "log"))
    assert sorted(row[-1] for batch in rows for row in batch if row[-1] != "Status") == [
        "rauf",
        "runter",
    ]
    assert list((context.workspace.root / "incoming-uploads").iterdir()) == []


def test_the_confirmed_mapping_is_remembered_for_the_same_columns_only(context):
    dataset = imported(context, FIRST)
    [same] = tried(context, *uploaded(context, SECOND))
    assert (same.options, same.like.id, same.is_remembered) == (MAPPED, dataset, True)
    [other] = tried(context, *uploaded(context, SECOND.replace("Zeit", "Time")))
    assert (other.options, other.like, other.preview.reading) == (ReadOptions(), None, None)


def test_the_same_export_twice_is_refused(context):
    dataset = imported(context, FIRST)
    before = files_in(context)
    with pytest.raises(InputError, match="already in “Plant”"):
        imported(context, FIRST, into=dataset)
    assert files_in(context) == before


@pytest.mark.parametrize("is_later", [False, True])
@pytest.mark.parametrize(
    ("module", "step"), [(log_files, "write_table"), (exports, "keep"), (storage, "write_json")]
)
def test_a_full_disk_leaves_the_datasets_as_they_were(context, monkeypatch, is_later, module, step):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    into = imported(context, FIRST) if is_later else None
    before, uploads = files_in(context), uploaded(context, SECOND)
    with monkeypatch.context() as patched:
        patched.setattr(module, step, full_disk)
        with pytest.raises(OSError, match="No space"):
            import_tasks.import_uploads(context, [Selection(uploads, MAPPED)], "Plant", into)
    assert files_in(context) == before
    context.workspace.uploads.discard(*uploads)
    assert list((context.workspace.root / "incoming-uploads").iterdir()) == []


def test_a_full_disk_during_an_upload_leaves_no_file(context):
    class Full(io.BytesIO):
        def read(self, *_):
            raise OSError(28, "No space left on device")

    upload = context.workspace.uploads.begin("log.csv", 10)
    with pytest.raises(OSError, match="No space"):
        context.workspace.uploads.append(upload, 0, 10, Full())
    assert list((context.workspace.root / "incoming-uploads").iterdir()) == []


LOG = journal("0 A ALM", "5 A RTN", "9 A CHANGE", "20 B ALM", "30 B RTN")
LATER = journal("100 C ALM", "105 C RTN")
TRENDS = "time,FI1,FI2\n" + "".join(f"2024-03-20 08:00:0{n},1.{n}5,2.{n}5\n" for n in range(9))


def zipped(**files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(f"{name}.csv", text)
    return content.getvalue()


def dropped(context, *files):
    uploads = [upload for name, content in files for upload in uploaded(context, content, name)]
    selections = [trial.selection for trial in tried(context, *uploads)]
    dataset_id, _ = import_tasks.import_uploads(context, selections, "Plant")
    return context.workspace.datasets.get(dataset_id)


def again(context, dataset, part="log", **asked):
    asked = Rereading(dataset.id, part, dataset.facts(part)["content"], **asked)
    return context.workspace.datasets.get(read_again(context, asked)[0])


@pytest.mark.parametrize(
    "files",
    [
        [("trends.csv", TRENDS), ("log.csv", LOG)],
        [("both.zip", zipped(log=LOG, trends=TRENDS))],
        [("export.csv", LOG), ("export.csv", TRENDS)],
    ],
    ids=["two files", "one archive", "one name"],
)
def test_a_log_and_trends_dropped_together_make_one_dataset(context, files):
    dataset = dropped(context, *files)
    assert (dataset.log["activations"], list(dataset.trends["signals"])) == (2, ["FI1", "FI2"])
    assert again(context, dataset).log["activations"] == 2
    assert len(context.workspace.datasets.all()) == 1


def test_the_stored_journal_is_queried_by_time_tag_and_kind(context):
    dataset = dropped(context, ("log.csv", LOG))
    stored, first_ms = context.workspace.datasets.journal(dataset.id), dataset.first_ms

    def kinds(**query):
        return stored.events(EventQuery(**query))["kind"].to_pylist()

    assert kinds() == ["activation", "return", "operator_change", "activation", "return"]
    assert kinds(first_ms=first_ms + 5000, last_ms=first_ms + 9000) == ["return", "operator_change"]
    assert kinds(tags=["B"], kinds=["return"]) == ["return"]
    assert kinds(first_ms=dataset.last_ms + 1) == []


def test_a_file_or_an_archive_s_member_can_be_taken_out(context):
    files = ("first.zip", zipped(log=LOG, later=LATER)), ("more.csv", journal("200 D ALM"))
    dataset = dropped(context, *files, ("trends.csv", TRENDS))

    def alarms(dataset):
        return list(spans_in(context.workspace.datasets.whole_log(dataset.id)))

    fewer = again(context, dataset, without=(0, "first.zip, later.csv"))
    assert alarms(fewer) == ["A", "B", "D"]
    with pytest.raises(InputError, match="has just changed"):
        again(context, dataset, without=(1, ""))
    fewest = again(context, fewer, without=(1, ""))
    assert alarms(fewest) == ["A", "B"]
    assert list(again(context, fewest, "trends", without=(0, "")).parts) == ["log"]
    with pytest.raises(InputError, match="Delete the dataset"):
        again(context, fewest, without=(0, ""))


def test_a_rule_is_tried_first_and_then_holds_for_later_exports(context):
    dataset, ruled = dropped(context, ("log.csv", LOG)), ReadOptions(leave_out=[("tag", "B*")])
    before = files_in(context)
    asked = Rereading(dataset.id, "log", dataset.log["content"], options=ruled)
    [trial] = preview_again(context, asked)
    assert (trial.preview.reading.counts["activations"], files_in(context)) == (1, before)
    again(context, dataset, options=ruled)
    imported(context, journal("100 C ALM", "105 B2 ALM"), ReadOptions(), dataset.id)
    assert list(spans_in(context.workspace.datasets.whole_log(dataset.id))) == ["A", "C"]

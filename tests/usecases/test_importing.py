"""From uploads to a dataset, and a later export into the same one."""

import io

import pytest

from analytics.errors import InputError
from analytics.progress import silent
from analytics.readers import ReadOptions
from tests.logs import spans_in
from usecases import importing as import_tasks
from workspace import exports, log_files, storage
from workspace.folder import Workspace
from workspace.jobs import Context

MAPPED = ReadOptions(states={"rauf": "activation", "runter": "return"}, day_first=True)
FIRST = "Zeit;Tag;Status\n01.03.2024 08:00;A;rauf\n01.03.2024 08:05;A;?\n"
SECOND = "Zeit;Tag;Status\n01.03.2024 08:00;A;rauf\n01.03.2024 08:30;A;runter\n"


@pytest.fixture
def context(tmp_path):
    return Context(Workspace(tmp_path / "workspace"), silent)


def uploaded(context, text, name="log.csv"):
    uploads, content = context.workspace.uploads, text.encode()
    upload = uploads.begin(name, len(content))
    uploads.append(upload, 0, len(content), io.BytesIO(content))
    return (upload,)


def imported(context, text, options=MAPPED, into=None):
    uploads = uploaded(context, text)
    return import_tasks.import_uploads(context, uploads, options, "Plant", into and (into, "log"))[
        0
    ]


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
        "?",
        "rauf",
    ]
    assert list((context.workspace.root / "incoming-uploads").iterdir()) == []


def test_the_confirmed_mapping_is_remembered_for_the_same_columns_only(context):
    dataset = imported(context, FIRST)
    same = import_tasks.preview(context, uploaded(context, SECOND), None)
    assert (same.options, same.like.id, same.is_remembered) == (MAPPED, dataset, True)
    other = import_tasks.preview(context, uploaded(context, SECOND.replace("Zeit", "Time")), None)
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

    into = (imported(context, FIRST), "log") if is_later else None
    before, uploads = files_in(context), uploaded(context, SECOND)
    with monkeypatch.context() as patched:
        patched.setattr(module, step, full_disk)
        with pytest.raises(OSError, match="No space"):
            import_tasks.import_uploads(context, uploads, MAPPED, "Plant", into)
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

import gzip
import io
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter

from analytics.errors import InputError
from analytics.readers import limits
from tests.logs import journal
from tests.saving import as_parquet, as_zip

LOG = journal(*(f"{n} T{n} ALM" for n in range(15)))


@pytest.mark.parametrize(
    ("limit", "setting", "content"),
    [
        (limits.FILE_SIZE, "1e-7", LOG),
        (limits.UNPACKED_SIZE, "1e-7", gzip.compress(LOG.encode(), mtime=0)),
        (limits.UNPACKED_SIZE, "1e-7", as_zip({"a.csv": LOG})),
        (limits.UNPACKED_SIZE, "1e-7", as_parquet([row.split(",") for row in LOG.splitlines()])),
        (limits.COLUMNS, "2", LOG),
        (limits.LINE_LENGTH, "100", LOG + "2024-03-20 09:00:00,A," + " " * 100 + "ALM\n"),
        (limits.ALARMS, "14", LOG),
    ],
    ids=range(7),
)
def test_a_refusal_names_the_limit_and_its_setting(read, monkeypatch, limit, setting, content):
    assert len(read(content).log.alarms) >= 15
    monkeypatch.setenv(limit.variable, setting)
    with pytest.raises(InputError, match=f"over the limit of .* {limit.unit}.*{limit.variable}"):
        read(content)


def test_a_setting_that_is_no_number_is_named(read, monkeypatch):
    monkeypatch.setenv(limits.COLUMNS.variable, "many")
    with pytest.raises(InputError, match="ALARMWISE_MAX_COLUMNS must be a number"):
        read(LOG)


def with_a_far_cell(path):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", "tag"])
        sheet.write("XFD1048576", "stray")
    path.write_bytes(file.getvalue())


def sparse(size_bytes):
    def write(path):
        with path.open("wb") as file:
            file.write(b"time,tag\n" + b"x" * 2_000_000)
            file.truncate(size_bytes)

    return write


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set as Linux has it")
def test_refusals_need_little_memory(tmp_path):
    """Each file would take more than the cap of 1 GB."""
    rows = gzip.compress(b"2024-03-20 08:00:00,A\n" * 1_000_000)
    writers = {
        "GB a file": sparse(5 * 1024**3),
        "bytes a line": sparse(1200 * 1024**2),
        "GB unpacked": lambda path: path.write_bytes(rows * 60),
        "GB unpacked.": with_a_far_cell,
    }
    for number, write in enumerate(writers.values()):
        write(tmp_path / str(number))
    program = (
        "import os, resource, sys; from cli import main;"
        "resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30));"
        "os.environ['ALARMWISE_MAX_UNPACKED_GB'] = '1.1';"
        "print([main(['inspect', path]) for path in sys.argv[1:]])"
    )
    paths = [tmp_path / str(number) for number in range(len(writers))]
    done = subprocess.run(
        [sys.executable, "-c", program, *paths],
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
    )
    assert done.stdout.strip() == "[2, 2, 2, 2]", done.stderr
    for line, unit in zip(done.stderr.splitlines(), writers, strict=True):
        assert "over the limit" in line and unit in line

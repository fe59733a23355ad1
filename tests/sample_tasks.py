"""Tasks for the job runner's tests. Workers import them by name."""

import os
import sys
import time
from pathlib import Path

import numba
import psutil

from analytics.errors import InputError


def count_runs(context, name):
    marks = context.workspace.root / name
    with marks.open("a") as file:
        file.write("x")
    return len(marks.read_text())


def fail_the_first_time(context, name):
    if count_runs(context, name) == 1:
        raise InputError("Row 7 is wrong.")
    return "mended"


def crash(context):
    raise KeyError("plant secret")


def wait_for_file(context, name):
    context.progress(0.5, "Halfway")
    while not (context.workspace.root / name).exists():
        time.sleep(0.01)
    return count_runs(context, f"{name}-runs")


def wait_after_starting(context, name):
    """Leaves its process's id each time that it starts."""
    with (context.workspace.root / f"{name}-starts").open("a") as file:
        print(os.getpid(), file=file)
    return wait_for_file(context, name)


def open_databases(context):
    """The SQLite files that a job has open, or connects to as it caches a result."""
    opened = []
    sys.addaudithook(lambda event, about: event == "sqlite3.connect" and opened.append(about[0]))
    context.result_of(count_runs, "within")
    paths = [*opened, *(file.path for file in psutil.Process().open_files())]
    return sorted({Path(path).name for path in paths if str(path).endswith((".sqlite", ".db"))})


def compiling(context):
    context.progress(0.5, "Adding")
    return numba.njit(lambda number: number + 1)(41)

"""Tasks for the job runner's tests. Workers import them by name."""

import os
import time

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


def die(context):
    os._exit(1)


def wait_for_file(context, name):
    context.progress(0.5, "Halfway")
    while not (context.workspace.root / name).exists():
        time.sleep(0.01)
    return count_runs(context, f"{name}-runs")

"""The Alarm database page with 50,000 alarms, against the demo's. The aim is three times at most.

It times the server's answers to the page's own requests. A browser adds the same time to both.
"""

import inspect
import json
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, cycle, islice
from pathlib import Path
from statistics import median
from typing import Any

from analytics.rationalization import AlarmRecord
from analytics.rationalization.differences import compare
from analytics.rationalization.edits import RecordChange, texts_of
from analytics.rationalization.lists import columns_of, read_sheet
from app import create_app
from components.database.form import FORM_FIELDS
from components.services import Services
from reports.database_workbook import database_workbook
from workspace.alarm_database import AlarmDatabase
from workspace.alarm_history import Signature
from workspace.demo import add_demo
from workspace.folder import Workspace
from workspace.owners import DEMO

ALARMS, RUNS = 50_000, 31
SIGNED = Signature("benchmark", "Simulated records")
BLOCK = {"startRow": 0, "endRow": 100}


class Tab:
    """Asks what a browser would, and keeps the page's state as `ID.PROPERTY`."""

    def __init__(self, app: Any, dataset_id: str) -> None:
        self._app, self._client = app, app.server.test_client()
        self._client.get("/_dash-dependencies")
        self._state: dict[str, Any] = {"page-search.data": f"?dataset={dataset_id}"}

    def ask(self, function: str, state: dict[str, Any]) -> str:
        self._state |= state
        [(output, callback)] = [
            (output, own)
            for output, own in self._app.callback_map.items()
            if "callback" in own and inspect.unwrap(own["callback"]).__name__ == function
        ]
        outputs = [
            self._part(dict(zip(("id", "property"), own.rsplit(".", 1), strict=True)))
            for own in output.strip(".").split("...")
        ]
        body = {
            "output": output,
            "outputs": outputs if output.startswith("..") else outputs[0],
            **{part: [self._part(own) for own in callback[part]] for part in ("inputs", "state")},
        }
        answer = self._client.post("/_dash-update-component", json=body)
        assert answer.status_code == 200, answer.status
        return str(answer.text)

    def _part(self, own: dict[str, str]) -> Any:
        if own["id"].startswith("{"):
            [key] = json.loads(own["id"])
            typed = self._state["typed"]
            return [{"id": {key: n}, "property": "value", "value": typed[n]} for n in FORM_FIELDS]
        return {**own, "value": self._state.get(f"{own['id']}.{own['property']}")}


def grown(records: list[AlarmRecord]) -> Iterator[AlarmRecord]:
    for number, record in enumerate(islice(cycle(records), ALARMS - len(records))):
        unit = number // len(records) + 1
        yield replace(
            record,
            tag=f"{unit}{record.tag}",
            description=f"{record.description}, train {unit}",
            cause=f"Upset {number} upstream of {record.tag}, or a failed transmitter",
            operator_action=f"Check {record.tag} against the field gauge, then cut the feed",
            limit=number / 10,
        )


def alarms_of(workspace: Workspace) -> AlarmDatabase:
    return workspace.plants.get(DEMO).alarms


def works(workspace: Workspace, tab: Tab) -> dict[str, Callable[[], object]]:
    notes = count()

    def listing(search: str = "", which: str | None = None, **request: Any) -> None:
        state = {"records-search.value": search, "records-which.value": which}
        answer = tab.ask("list_records", {**state, "records.getRowsRequest": BLOCK | request})
        assert '"rowCount":0' not in answer

    def save() -> None:
        name = "FIC110.PVLO"
        texts = texts_of(alarms_of(workspace).get(name))
        note = next(notes)
        typed = {"notes": f"Note {time.time()}", "priority": ("Medium", "Low")[note % 2]}
        opened = {"alarm": name, "texts": texts, "clashes": [], "opening": ""}
        state = {"record-opened.data": opened, "typed": texts | typed}
        assert f"Saved {name}" in tab.ask("save_record", state)
        listing()
        tab.ask("show_record", {})
        tab.ask("show_record_history", {})
        alarms_of(workspace).guard_facts()  # for the recommendation beside the form

    contains = {"description": {"type": "contains", "filter": "low"}}
    return {
        "search for a word": lambda: listing("flow"),
        "search for two words": lambda: listing("level high"),
        "filter a column, sorted by name": lambda: listing(
            filterModel=contains, sortModel=[{"colId": "name", "sort": "desc"}]
        ),
        "list those not reviewed": lambda: listing(which="Not reviewed"),
        "save an edit, and refresh grid and form": save,
    }


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (Workspace(Path(folder) / name) for name in ("demo", "large"))
        with Services(small) as services:
            app, tabs = create_app(services), {}
            for workspace in (small, large):
                dataset = add_demo(workspace)
                alarms_of(workspace).seed(workspace.datasets.whole_log(dataset.id).alarms, SIGNED)
                tabs[workspace] = works(workspace, Tab(app, dataset.id))
            added = [RecordChange(None, record) for record in grown(alarms_of(small).all())]
            adding_s = seconds(lambda: alarms_of(large).apply(added, SIGNED, "Import"))
            print(f"Median of {RUNS}, in turns. The first request builds columns, and is left out.")
            print(f"{'':42}{len(alarms_of(small).all()):>10,}{ALARMS:>10,}   ratio")
            for name in tabs[small]:
                times: dict[Workspace, list[float]] = {small: [], large: []}
                for workspace in (small, large) * (RUNS + 1):
                    services.workspace = workspace
                    times[workspace].append(seconds(tabs[workspace][name]))
                demo_ms, large_ms = (1000 * median(own[1:]) for own in times.values())
                first = f"(first: {times[large][0]:.2f} s)"
                print(
                    f"{name:42}{demo_ms:7.1f} ms{large_ms:7.1f} ms{large_ms / demo_ms:8.2f} {first}"
                )
        catalogue, path = alarms_of(large).catalogue(), Path(folder) / "alarms.xlsx"
        export_s = seconds(
            lambda: path.write_bytes(database_workbook(catalogue.records, catalogue.matrix))
        )
        started = time.perf_counter()
        sheet = read_sheet(path, path.name)
        found = compare(sheet, columns_of(sheet, {}), catalogue)
        print(
            f"Storing all takes {adding_s:.1f} s, exporting {export_s:.1f} s, and reading and"
            f" comparing {time.perf_counter() - started:.1f} s"
            f" ({len(found.differences)} differences, {len(found.bad_rows)} bad rows)."
        )


if __name__ == "__main__":
    main()

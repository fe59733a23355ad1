import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.rationalization import AlarmRecord, GuardFacts
from analytics.rationalization.edits import RecordChange
from analytics.rationalization.matrix import PriorityMatrix
from workspace.alarm_database import AlarmDatabase
from workspace.alarm_history import Signature
from workspace.records import Records

ANN, BOB = Signature("ann", "Meeting"), Signature("bob", "Audit")


def database_in(folder):
    return AlarmDatabase(Records(folder / "records.sqlite"), "first")


@pytest.fixture
def alarms(tmp_path):
    alarms = database_in(tmp_path)
    alarms.seed([Alarm("A", description="Logged"), Alarm("B")], ANN)
    return alarms


def edit(alarms, names, signature=ANN, **values):
    records = [alarms.get(name) for name in names]
    alarms.apply([RecordChange(r, replace(r, **values)) for r in records], signature, "Edit")
    return alarms.history.edits(1)[0].id


def test_seeding_again_keeps_what_people_entered_or_cleared(alarms):
    edit(alarms, "A", description="", cause="Typed")
    assert alarms.seed([Alarm("a", description="Logged"), Alarm("C")], ANN) == 1
    assert alarms.all() == [AlarmRecord("A", cause="Typed"), AlarmRecord("B"), AlarmRecord("C")]


def test_a_change_keeps_who_when_old_new_and_why(alarms, tmp_path):
    edit(alarms, "A", BOB, description="'); DROP TABLE alarm_records; --", limit=2.5)
    (last, entry), (first, _) = database_in(tmp_path).history.of_alarm("a", 9)
    assert (last.who, last.why, first.kind) == ("bob", "Audit", "Seeded") and last.at >= first.at
    assert entry.old == {"description": "Logged", "limit": None}
    assert entry.new == {"description": alarms.get("A").description, "limit": 2.5}


def test_a_change_with_no_reason_or_on_a_stale_record_changes_nothing(alarms):
    a, b = alarms.all()
    with pytest.raises(InputError, match="reason"):
        edit(alarms, "A", Signature("ann", " "), cause="x")
    edit(alarms, "B", BOB, cause="First")
    with pytest.raises(InputError, match="just changed “B”"):
        alarms.apply([RecordChange(r, replace(r, cause="Late")) for r in (a, b)], ANN, "Bulk edit")
    assert [record.cause for record in alarms.all()] == ["", "First"]


def test_of_simultaneous_saves_exactly_one_wins(alarms, tmp_path):
    old = alarms.get("A")

    def save(text):
        try:
            change = RecordChange(old, replace(old, cause=text))
            return database_in(tmp_path).apply([change], ANN, "Edit") and text
        except InputError:
            return None

    with ThreadPoolExecutor(4) as pool:
        winners = list(filter(None, pool.map(save, "wxyz")))
    assert winners == [alarms.get("A").cause]


def test_undo_leaves_later_changes_and_names_them(alarms):
    bulk = edit(alarms, "AB", cause="Bulk", notes="Bulk")
    later = edit(alarms, "B", BOB, cause="Later")
    assert alarms.undo(bulk, "ann") == ["B"]
    assert [(r.cause, r.notes) for r in alarms.all()] == [("", ""), ("Later", "")]
    with pytest.raises(InputError, match="already been undone"):
        alarms.undo(bulk, "ann")
    edit(alarms, "B", cause="Latest")
    with pytest.raises(InputError, match="Nothing is left"):
        alarms.undo(later, "ann")
    assert alarms.undo(1, "ann") == ["B"]
    assert [record.name for record in alarms.all()] == ["B"]


STEPS = st.lists(
    st.tuples(st.sets(st.sampled_from("ABC"), min_size=1), st.sampled_from(["", "x", "y"])),
    max_size=5,
)


@settings(max_examples=15)
@given(STEPS)
def test_undoing_each_edit_retraces_the_states_as_another_process_sees_them(
    tmp_path_factory, steps
):
    folder = tmp_path_factory.mktemp("undo")
    alarms, other, states = database_in(folder), database_in(folder), []
    for names, text in steps:
        before, find = other.all(), alarms.catalogue().find
        if alarms.apply(
            [RecordChange(find(n), AlarmRecord(n, cause=text)) for n in names], ANN, "Import"
        ):
            states.append(before)
        assert other.all() == database_in(folder).all()
    for number, before in reversed(list(enumerate(states, 1))):
        assert (alarms.undo(number, "ann"), other.all()) == ([], before)


def test_the_matrix_is_kept_guarded_and_undone(alarms, tmp_path):
    usual, own = PriorityMatrix(), PriorityMatrix((1, 2, 3))
    edit(alarms, "A", severity="Major", time_to_respond_s=200)
    facts = alarms.guard_facts()
    alarms.set_matrix(usual, own, ANN)
    assert database_in(tmp_path).catalogue().matrix == own and alarms.guard_facts() != facts
    with pytest.raises(InputError, match="changed the matrix"):
        alarms.set_matrix(usual, PriorityMatrix((7, 8, 9)), BOB)
    alarms.undo(3, "ann")
    assert (alarms.catalogue().matrix, alarms.guard_facts()) == (usual, facts)


def test_the_guards_facts_follow_each_edit_but_not_a_note(alarms):
    seen = [alarms.guard_facts()]
    for values in ({"priority": "High"}, {"notes": "x"}, {"priority": "Low"}, {"priority": ""}):
        edit(alarms, "B", **values)
        seen.append(alarms.guard_facts())
        afresh = GuardFacts.of(alarms.all())
        assert (seen[-1], seen[-1].facts) == (afresh, afresh.facts)
    assert [seen.index(facts) for facts in seen] == [0, 1, 1, 3, 0]


STALLED_IMPORT = """
import sys
from dataclasses import replace
from pathlib import Path
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from workspace.alarm_database import AlarmDatabase
from workspace.alarm_history import Signature
from workspace.records import Records

class Stalling(RecordChange):
    @property
    def record(self):
        print("half way", flush=True)
        sys.stdin.read()

alarms = AlarmDatabase(Records(Path(sys.argv[1])), "first")
changes = [RecordChange(old, replace(old, cause="Imported")) for old in alarms.all()]
changes += [RecordChange(None, AlarmRecord(f"N{n}", notes="x" * 2000)) for n in range(4000)]
changes.insert(3000, Stalling(None, AlarmRecord("Z")))
alarms.apply(changes, Signature("ann", "Import"), "Import")
"""


def test_a_kill_in_the_middle_of_an_import_leaves_the_old_database_whole(alarms, tmp_path):
    before, path = (alarms.all(), alarms.history.edits(9)), tmp_path / "records.sqlite"
    with subprocess.Popen(
        [sys.executable, "-c", STALLED_IMPORT, path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=Path(__file__).parents[2],
    ) as importing:
        assert importing.stdout.readline().strip() == b"half way"
        importing.kill()
    assert sum(file.stat().st_size for file in tmp_path.iterdir()) > 2_000_000  # it had written
    reopened = database_in(tmp_path)
    assert (reopened.all(), reopened.history.edits(9)) == before
    with Records(path).transaction() as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    edit(reopened, "A", cause="Goes on")

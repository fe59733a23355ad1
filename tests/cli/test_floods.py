import numpy as np
import pytest

from tests.analytics.floods.made_up import names, spans_of
from tests.logs import journal

PUMP, VALVE, OTHER = names("P"), names("V"), names("X")


def written(path, floods):
    """Each list of alarms as a flood, and as episode `e1`, `e2`…"""
    events = sorted(
        (at, f"{alarm} {state},e{start // 3600}")
        for alarm, spans in spans_of(floods).items()
        for start, end in spans
        for at, state in ((start, "ALM"), (end, "RTN"))
    )
    lines = (f"{at} {event}" for at, event in events)
    path.write_text(journal(*lines, header="time,tag,state,upset"))
    return path


@pytest.fixture
def known(tmp_path):
    return written(tmp_path / "known.csv", [PUMP, VALVE, PUMP, VALVE, PUMP])


@pytest.fixture
def matching(tmp_path, known):
    def matching(labels, *more):
        new, file = written(tmp_path / "new.csv", [VALVE, OTHER, PUMP]), tmp_path / "labels.csv"
        file.write_bytes(labels)
        return "match", new, "--library", known, "--labels", file, *more

    return matching


def test_floods_are_found_and_clustered(as_json, known):
    found = as_json("floods", known)
    assert [flood["cluster"] for flood in found["floods"]] == [1, 2, 1, 2, 1]
    first = {"id": "1", "start": "2024-03-20T09:00:00", "end": "2024-03-20T09:01:50"}
    assert found["floods"][0].items() >= {**first, "activations": 12}.items()
    assert "similarity" not in found


def test_episodes_give_the_ids_and_the_matrix_is_in_their_order(as_json, known):
    found = as_json("floods", known, "--episodes", "upset", "--published", "--matrix")
    assert [flood["id"] for flood in found["floods"]] == ["e1", "e2", "e3", "e4", "e5"]
    assert (found["method"], found["cut"]) == ("published", 0.6)
    kind = np.arange(5) % 2
    np.testing.assert_allclose(found["similarity"], kind[:, None] == kind, atol=0.003)


def test_the_table_leads_with_a_sentence(run, known):
    code, out, _ = run("floods", known, "--matrix")
    assert code == 0
    assert out.startswith("5 floods hold 100 % of all activations, and all are of 2 kinds")
    assert "1.00  0.00  1.00" in out


def test_a_log_with_no_flood_is_no_error(as_json, tmp_path):
    found = as_json("floods", written(tmp_path / "calm.csv", [PUMP[:4]]), "--matrix")
    assert (found["floods"], found["similarity"]) == ([], [])
    assert "No flood" in found["notes"][0]


@pytest.mark.parametrize(
    ("labels", "flags"),
    [
        ("id,label\n1,Pümpe\n2,Valve\n3,Pümpe\n4,Valve\n".encode(), ()),
        ("id,split,label\n1,a,Pümpe\n2,a,Valve\n".encode(), ()),
        ("1;Pümpe\r\n2;Valve\r\n3;\r\n".encode("cp1252"), ("--first-minutes", "1")),
        ("e1\tPümpe\ne2\tValve\ne9\tGone\n".encode("utf-16"), ("--episodes", "upset")),
    ],
)
def test_match_names_known_floods_and_no_others(as_json, matching, labels, flags):
    matches = as_json(*matching(labels, *flags))["matches"]
    assert [match["label"] for match in matches] == ["Valve", None, "Pümpe"]
    assert [match["similarity"] for match in matches] == pytest.approx([1, 0, 1], abs=0.01)


@pytest.mark.parametrize(
    ("labels", "flags", "message"),
    [
        (b"", (), "is empty"),
        (b"id\n1\n", (), "second their names"),
        (b"id,label\n77,Pump\n", (), "names no flood"),
        (b"id,label\n1,Pump\n1,Valve\n", (), "two names"),
        (b"id,label\n1,Pump\n", ("--episodes", "absent"), "absent"),
        (b"id,label\n1,Pump\n", ("--first-minutes", "nan"), "First minutes"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, matching, labels, flags, message):
    code, out, err = run(*matching(labels, *flags))
    [line] = [line for line in err.splitlines() if not line.startswith("Note:")]
    assert (code, out) == (2, "")
    assert message in line

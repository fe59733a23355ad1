import json
from dataclasses import replace

import pytest

from analytics.errors import InputError
from analytics.floods import (
    FloodLibrary,
    MatchSettings,
    find_floods,
    match_by_minute,
    match_floods,
)
from tests.analytics.floods.made_up import flooded, names

A, B, C = names("A"), names("B"), names("C")
KNOWN = find_floods(flooded([A, B]))
LIBRARY = FloodLibrary.from_labels(KNOWN, {"1": "pump", "2": "fan"})


def labels(floods, library=LIBRARY, **settings):
    return [m.label for m in match_floods(floods, library, MatchSettings(**settings)).matches]


@pytest.mark.parametrize("lasting_s", [300, 20, None])
@pytest.mark.parametrize("first_minutes", [None, 1])
def test_one_example_names_floods_of_another_log(lasting_s, first_minutes):
    floods = find_floods(flooded([C, B[:-1], [*A, "X"], A[:1] + C[:11]], lasting_s=lasting_s))
    library = FloodLibrary.from_labels(
        find_floods(flooded([A, B], lasting_s=lasting_s or 300)), {"1": "pump", "2": "fan"}
    )
    assert labels(floods, library, first_minutes=first_minutes) == [None, "fan", "pump", None]


def test_identical_examples_do_not_demand_an_identical_flood():
    library = FloodLibrary().with_floods("pump", find_floods(flooded([A] * 5)), "12345")
    assert labels(find_floods(flooded([A[:-1], B])), library) == ["pump", None]


def test_a_match_depends_neither_on_other_floods_nor_on_what_comes_later():
    early = MatchSettings(first_minutes=1)
    one = match_floods(find_floods(flooded([A[1:]], lasting_s=70)), LIBRARY, early).matches[0]
    other = match_floods(find_floods(flooded([A[1:7] + B, C, B])), LIBRARY, early).matches[0]
    assert (one.label, one.alarms_seen) == ("pump", 6)
    assert one.similarity == pytest.approx(other.similarity)


def test_minute_by_minute_two_floods_that_start_alike_part():
    known = find_floods(flooded([A + B, A + C]))
    library = FloodLibrary.from_labels(known, {"1": "pump", "2": "fan"})
    steps = match_by_minute(known, "2", library).matches
    assert [(step.first_minutes, step.alarms_seen) for step in steps] == [
        (1, 6), (2, 12), (3, 18), (4, 24)
    ]  # fmt: skip
    assert [step.tentative for step in steps[:2]] == [True, True]
    assert (steps[-1].label, steps[-1].tentative) == ("fan", False)
    assert (
        "first 2 of the flood's 4" in match_by_minute(known, "2", library, most_minutes=2).notes[-1]
    )


def test_an_empty_or_foreign_library_names_nothing_and_says_why():
    floods = find_floods(flooded([C]))
    for library, why in ((FloodLibrary(), "is empty"), (LIBRARY, "same plant")):
        found = match_floods(floods, library, MatchSettings(threshold=0))
        assert (found.matches[0].label, found.matches[0].similarity) == (None, 0)
        assert why in found.notes[0]
    assert labels(replace(floods, floods=())) == []


def test_the_published_method_matches_by_alignment_alone():
    found = match_floods(find_floods(flooded([A + C + C])), LIBRARY, MatchSettings.published())
    assert (found.matches[0].label, found.matches[0].similarity) == ("pump", 1)


def test_naming_again_keeps_the_texts_and_moves_the_example():
    library = LIBRARY.with_floods("pump", KNOWN, ["1"], "Seal failed", "Start the spare")
    assert len(library.entry("pump").examples) == 1
    library = library.with_floods(" pump ", KNOWN, ["2"])
    assert library.labels == ("pump",)
    assert (len(library.entries[0].examples), library.entries[0].response) == (2, "Start the spare")
    assert library.without("pump") == FloodLibrary()
    with pytest.raises(InputError, match="a name"):
        library.with_floods(" ", KNOWN, ["1"])


def test_a_library_survives_json():
    assert FloodLibrary.from_data(json.loads(json.dumps(LIBRARY.to_data()))) == LIBRARY


def test_a_damaged_library_is_refused():
    short, twice = json.loads(json.dumps(LIBRARY.to_data())), LIBRARY.to_data()
    short["entries"][0]["examples"][0]["time_ms"].pop()
    twice["entries"] *= 2
    for data in (None, [], {}, {"version": 2}, {"version": 1, "entries": [1]}, short, twice):
        with pytest.raises(InputError):
            FloodLibrary.from_data(data)

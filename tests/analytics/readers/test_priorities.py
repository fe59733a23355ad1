import pytest

from analytics.alarms import Criteria, measure_kpis
from analytics.errors import InputError
from tests.logs import journal

PLAIN = "time,tag,state,priority"
TALK = "EventTimeStamp,SourceName,Active,Severity,ConditionName"
INTOUCH = "EventStamp,TagName,AlarmState,Priority,Type"


def log_with(read, words, header=PLAIN, **options):
    state = {TALK: "1,{},HI", INTOUCH: "UNACK_ALM,{},HI"}.get(header, "ALM,{}")
    rows = (f"{n} T{n} {state.format(word)}" for n, word in enumerate(words.split()))
    return read(journal(*rows, header=header), **options).log


def levels(log):
    return " ".join("?" if own.may_be_top_priority else own.level for own in log.alarms)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Urgent High Low Journal", "high medium low"),
        ("High Low", "high low"),
        ("Critical High Medium Low", "high high medium low"),
        ("Urgent High Amber Low", "high high ? low"),
        ("15-CRITICAL 11-WARNING 07-ADVISORY 03-LOG Event", "high medium low"),
        ("1 2 3", "? ? ?"),
    ],
)
def test_words_are_ranked_as_a_scale(read, words, expected):
    assert levels(log_with(read, words)) == expected


@pytest.mark.parametrize(
    ("header", "numbers", "expected"),
    [
        (TALK, "1000 900 800 500 250", "high high high medium low"),
        (TALK, "300 200 5000", "medium low ?"),
        (INTOUCH, "1 100 200 500 999", "high high high medium low"),
    ],
)
def test_a_vendor_s_numbers_are_ranked_by_its_bands_alone(read, header, numbers, expected):
    assert levels(log_with(read, numbers, header)) == expected


def test_the_urgent_half_of_a_wide_scale_stays_protected(read):
    log = log_with(read, "1000 900 800 500 250", most_urgent="highest")
    assert levels(log) == "high high ? medium low"


def test_a_site_names_and_orders_its_own(read):
    order = ("Trip", "Red", "Amber", "Blue", "Grey")
    given = {"7": "Amber", "Note": "journal"}
    log = log_with(read, "TRIP red 7 Blue Grey Note", priority_order=order, priorities=given)
    assert levels(log) == "high high medium low low"
    assert tuple(alarm.priority for alarm in log.alarms) == order
    [mix] = (kpi for kpi in measure_kpis(log, Criteria()) if kpi.key == "high_priority_share")
    assert mix.name == "Blue and grey / amber / red and trip priority"


def test_the_user_s_word_comes_before_the_vendor_s(read):
    assert levels(log_with(read, "800 250", TALK, priorities={"800": "low"})) == "low low"
    assert levels(log_with(read, "Journal", priorities={"journal": "low"})) == "low"


@pytest.mark.parametrize("order", [("A", "B"), ("A", "a", "B"), tuple("ABCDEF")])
def test_a_scale_has_three_to_five_names(read, order):
    with pytest.raises(InputError, match="three to five different"):
        log_with(read, "A", priority_order=order)

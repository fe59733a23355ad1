import pandas as pd

from analytics.demo import simulate_plant
from analytics.journal import KINDS
from analytics.readers import read_alarm_log
from tests.logs import spans_in


def test_the_demo_s_journal_has_every_kind_of_event_and_gives_its_log_again(tmp_path):
    plant = simulate_plant(1, 7)
    events = plant.journal().events().to_pandas()
    assert set(events["kind"]) == set(KINDS)
    assert set(events["not_annunciated"]) == {"", "priority", "shelved", "suppressed"}

    came = events.query("kind == 'activation' and tag == 'FIC110'")
    assert (came["value"].astype(float) < plant.limits["FIC110.PVLO"].limit).all() and len(came)

    rows = events.assign(time=pd.to_datetime(events["time_ms"], unit="ms"), state=events["kind"])
    rows[["time", "tag", "identifier", "priority", "state"]].to_csv(
        tmp_path / "demo.csv", index=False
    )
    result = read_alarm_log(tmp_path / "demo.csv")
    assert spans_in(result.log) == spans_in(plant.log)
    assert result.reading.events == events["kind"].value_counts().to_dict()
    assert result.reading.not_annunciated.total == (events["not_annunciated"] != "").sum()

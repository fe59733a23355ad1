from tests.logs import journal

HEADER = "time,tag,state,priority"
FIRST = journal("0 A rauf,Low", "5 A runter,Low", "6 B rauf,Journal", "7 A SHELVE,", header=HEADER)
SECOND = journal("7 A SHELVE,", "9 A rauf,Low", "10 C rauf,Red", "11 D rauf,Low", header=HEADER)
STATES = ("--state", "rauf=activation", "--state", "runter=return")
TRENDS = "time,FI1\n" + "".join(f"2024-03-20 08:00:0{n},1.{n}5\n" for n in range(9))


def written(folder, **contents):
    for name, content in contents.items():
        (folder / f"{name}.csv").write_text(content, encoding="utf-8")
    return [folder / f"{name}.csv" for name in contents]


def test_inspect_reads_several_files_as_one_journal(as_json, tmp_path):
    files = written(tmp_path, first=FIRST, second=SECOND)
    more = ("--priority-order", "Red, Amber, Low", "--leave-out", "tag=D")
    found = as_json("inspect", *files, *STATES, *more)
    assert (found["activations"], found["not_annunciated"]) == (2, 2)
    assert found["priorities"] == {"low": 1, "medium": 0, "high": 1}
    assert [found["events"][kind] for kind in ("shelved", "suppressed", "disabled")] == [1, 0, 0]


def test_import_makes_a_dataset_and_adds_to_it_with_the_same_mapping(as_json, run, tmp_path):
    first, second, trends = written(tmp_path, first=FIRST, second=SECOND, trends=TRENDS)
    where = ("--workspace", tmp_path / "new", "--dataset", "Unit 1")
    together = as_json("inspect", first, second, *STATES)
    assert as_json("import", first, *where, *STATES)["activations"] == 1
    first.write_text("overwritten by the next export", encoding="utf-8")
    found = as_json("import", second, trends, *where)
    assert {key: found[key] for key in together} == together
    assert list(found["trends"]["signals"]) == ["FI1"]
    assert as_json("report", *where)["activations"] == 3

    code, _, err = run("import", second, *where)
    assert (code, "already in “Unit 1”" in err) == (2, True)
    assert list((tmp_path / "new" / "incoming-uploads").iterdir()) == []


def test_a_doubt_stores_nothing_and_names_its_flag(run, tmp_path):
    where = ("--workspace", tmp_path / "new", "--dataset", "Unit 1")
    code, _, err = run("import", *written(tmp_path, first=FIRST), *where)
    assert (code, "--state WORD=" in err) == (2, True)
    assert list((tmp_path / "new" / "datasets").iterdir()) == []

from types import SimpleNamespace

import pytest
from flask import Flask

from components.data import upload_routes
from components.data.choices import corrected, read_options
from components.figures import plain
from workspace.folder import Workspace


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def client(workspace):
    server = Flask("test")
    server.extensions["alarmwise"] = SimpleNamespace(workspace=workspace)
    server.register_blueprint(upload_routes.routes)
    return server.test_client()


def test_chunks_make_the_file(client, workspace):
    upload = client.post("/_uploads?name=a.csv&size=4").json["id"]
    for offset, chunk in ((0, b"ab"), (2, b"cd")):
        assert client.put(f"/_uploads/{upload}?offset={offset}", data=chunk).status_code == 200
    assert workspace.uploads.finished(upload)[0].read_bytes() == b"abcd"
    client.delete(f"/_uploads/{upload}")
    assert list((workspace.root / "incoming-uploads").iterdir()) == []


def test_a_file_over_the_limit_is_refused_before_it_is_sent(client):
    answer = client.post(f"/_uploads?name=year.csv&size={5 * 1024**3}")
    assert (answer.status_code, "limit of 4 GB" in answer.json["problem"]) == (400, True)


def test_only_changed_controls_become_choices():
    shown = [
        [0, "columns.tag", "a"],
        [0, "columns.area", "b"],
        [0, "day_first", None],
        [0, "states.X", None],
    ]
    options = read_options(*corrected([{}], shown, ["a", None, "false", "return"]))
    assert (options.columns, options.day_first, options.states) == (
        {"area": ""},
        False,
        {"X": "return"},
    )


def test_chart_text_stays_text():
    assert plain("<b>%{x}</b>") == "&lt;b&gt;%&#123;x}&lt;/b&gt;"

import logging

import pytest

from components.access import sessions
from components.access.throttle import Throttle
from workspace.accounts import Role


@pytest.fixture
def server(guarded, accounts):
    return guarded(accounts)


class Clock:
    now_s = 0.0

    def __call__(self):
        return self.now_s


def test_a_wrong_name_and_a_wrong_password_get_the_same_answer(server):
    for name in ("viewer", "nobody", "' OR 1=1 --", "<b>"):
        answer = server.test_client().post("/login", data={"name": name, "password": "wrong"})
        assert (answer.status_code, "name or the password is wrong" in answer.text) == (401, True)
        assert "<b>" not in answer.text and "Set-Cookie" not in answer.headers


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/floods?area=A%20B", "/floods?area=A%20B"), ("//other.example", "/"), ("?a", "/"),
     ("/\\other.example", "/"), ("https://other.example", "/"), ("/\t/other.example", "/")],
)  # fmt: skip
def test_a_login_leads_back_to_a_page_of_the_app_only(server, wanted, reached):
    form = {"name": "viewer", "password": "viewer's password"}
    answer = server.test_client().post("/login", query_string={"next": wanted}, data=form)
    assert answer.location == reached


@pytest.mark.parametrize("ending", ["logout", "removal", "password"])
def test_a_copied_cookie_is_worthless_once_its_session_ends(server, accounts, logged_in, ending):
    client, copy = logged_in(server, "viewer"), server.test_client()
    copy.set_cookie("alarmwise", client.get_cookie("alarmwise").value)
    assert copy.get("/").text == "dashboard"
    if ending == "logout":
        client.post("/logout")
    elif ending == "removal":
        accounts.remove("viewer")
        accounts.add("viewer", Role.VIEWER, "viewer's password")
    else:
        accounts.set_password("viewer", "viewer's password")
    assert copy.get("/").location == "/login"


def test_a_new_role_holds_from_the_next_request(server, accounts, logged_in):
    client = logged_in(server, "engineer")
    assert client.post("/_uploads?size=1").status_code == 200
    accounts.set_role("engineer", Role.VIEWER)
    assert "takes an engineer's account" in client.post("/_uploads?size=1").json["problem"]


def test_a_session_expires_when_idle_and_in_any_case(accounts):
    clock = Clock()
    held = sessions.Sessions(accounts, clock)
    idle, busy = (held.begin(accounts.get("viewer")) for _ in range(2))
    while clock.now_s + sessions.IDLE_S <= sessions.LONGEST_S:
        clock.now_s += sessions.IDLE_S
        assert held.account_of(busy)
    assert held.account_of(idle) is None
    clock.now_s += 1
    assert held.account_of(busy) is None


def test_an_idle_session_expires_long_before_a_busy_one(accounts):
    clock = Clock()
    held = sessions.Sessions(accounts, clock)
    token = held.begin(accounts.get("viewer"))
    clock.now_s = sessions.IDLE_S + 1
    assert held.account_of(token) is None


def test_after_five_failures_even_the_right_password_must_wait(server, logged_in):
    client = server.test_client()
    for password in [*"12345", "viewer's password"]:
        answer = client.post("/login", data={"name": "VIEWER", "password": password})
    assert (answer.status_code, "Try again in" in answer.text) == (429, True)
    assert 0 < int(answer.headers["Retry-After"]) <= 5
    logged_in(server, "engineer")


def test_the_wait_doubles_up_to_five_minutes():
    clock, waits = Clock(), []
    throttle = Throttle(clock)
    while len(waits) < 8:
        if wait_s := throttle.attempt("ana", "a"):
            waits.append(wait_s)
            clock.now_s += wait_s
    assert waits == [5, 10, 20, 40, 80, 160, 300, 300]


def test_guesses_from_many_addresses_or_at_many_names_are_slowed_too():
    throttle = Throttle(Clock())
    assert [throttle.attempt("ana", f"{n}") for n in range(21)] == [0] * 20 + [5]
    assert [throttle.attempt(f"{n}", "a") for n in range(51)] == [0] * 50 + [5]


def test_good_logins_from_one_address_are_never_slowed():
    throttle = Throttle(Clock())
    for _ in range(100):
        assert [throttle.attempt("ana", "a") for _ in range(2)] == [0, 0]
        throttle.succeeded("ana", "a")


def test_changing_ones_password_ends_the_other_sessions(server, accounts, logged_in):
    here, there = logged_in(server, "viewer"), logged_in(server, "viewer")
    form = {"present": "wrong", "password": "a better password", "again": "a better password"}
    assert "present password is wrong" in here.post("/account", data=form).text
    assert here.post("/account", data=form | {"present": "viewer's password"}).status_code == 200
    assert (here.get("/").status_code, there.get("/").status_code) == (200, 303)
    assert accounts.verified("viewer", "a better password")


def test_only_an_administrator_manages_accounts_and_never_their_own(server, accounts, logged_in):
    added = {"order": "add", "name": "ben", "role": "viewer", "password": "a good password"}
    assert logged_in(server, "engineer").post("/accounts", data=added).status_code == 403
    client = logged_in(server, "administrator")
    client.post("/accounts", data=added)
    client.post("/accounts", data={"order": "role", "name": "ben", "role": "engineer"})
    client.post("/accounts", data={"order": "password", "name": "ben", "password": "b" * 12})
    assert accounts.verified("ben", "b" * 12).role is Role.ENGINEER
    for name in ("ben", "Administrator"):
        client.post("/accounts", data={"order": "remove", "name": name})
    assert [account.name for account in accounts.all()] == ["administrator", "engineer", "viewer"]


def test_the_log_names_accounts_but_nothing_that_was_typed(server, logged_in, caplog):
    caplog.set_level(logging.INFO, "alarmwise")
    server.test_client().post("/login", data={"name": "secret-in-the-name", "password": "secret"})
    server.test_client().get("/_secret/FIC101?alarm=FIC101")
    logged_in(server, "engineer").post("/_uploads?name=FIC101.csv&size=1")
    assert "engineer logged in" in caplog.text and "engineer POST /_uploads 200" in caplog.text
    assert not any(word in caplog.text for word in ("secret", "FIC101", "'s password"))

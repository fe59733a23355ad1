import shutil

import pytest

from analytics.errors import InputError
from components.access.site import Site

UPLOAD = "/_uploads?name=a.csv&size=4"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:1234"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"X-Forwarded-For": "192.0.2.1"},
        {"X-Forwarded-Proto": "https"},
        {"X-Real-IP": "192.0.2.1"},
        {"Forwarded": "for=192.0.2.1"},
    ],
)
def test_a_laptop_refuses_other_web_pages_and_proxies(guarded, workspace, headers):
    client = guarded().test_client()
    assert client.post(UPLOAD, headers=headers).status_code == 403
    assert list((workspace.root / "incoming-uploads").iterdir()) == []
    assert client.post(UPLOAD, headers={"Origin": "http://localhost"}).status_code == 200


def test_a_laptop_refuses_a_proxy_that_adds_no_header(guarded):
    answer = guarded().test_client().get("/", environ_overrides={"SERVER_PROTOCOL": "HTTP/1.0"})
    assert (answer.status_code, "--public-url" in answer.text) == (403, True)


@pytest.mark.parametrize(
    "engine", ["AppleWebKit/537.36 Chrome/140.0", "Gecko/20100101 Firefox/140"]
)
def test_a_laptop_knows_a_browser_behind_a_bare_proxy_on_http_1_1(guarded, engine):
    client, browser = guarded().test_client(), {"User-Agent": f"Mozilla/5.0 (X11) {engine}"}
    for connection, status in (("keep-alive", 200), ("close", 403), (None, 403)):
        headers = browser | ({"Connection": connection} if connection else {})
        assert client.get("/", headers=headers).status_code == status
    assert client.get("/health", headers={"User-Agent": "curl/8.5"}).status_code == 200


@pytest.mark.parametrize("path", ["/", "/nowhere", "/_uploads"])
def test_every_answer_carries_the_protective_headers(guarded, path):
    headers = guarded().test_client().get(path).headers
    policy = dict(part.split(None, 1) for part in headers["Content-Security-Policy"].split(";"))
    assert (policy["default-src"], policy["script-src"]) == ("'self'", "'self'")
    sources = set(" ".join(policy.values()).split())
    assert sources <= {"'self'", "'none'", "'unsafe-inline'", "data:", "blob:"}
    assert (headers["X-Content-Type-Options"], headers["X-Frame-Options"]) == ("nosniff", "DENY")
    assert headers["Cache-Control"] == "no-store"


def test_a_site_answers_to_its_public_name_and_origin_only(guarded, accounts):
    site = Site.of(public_url="https://Alarms.example:443/")
    client, url = guarded(accounts, site).test_client(), "http://alarms.example"
    form = {"name": "viewer", "password": "viewer's password"}
    assert client.get("/login", headers={"X-Forwarded-Host": "alarms.example"}).status_code == 403
    assert client.get("/health").status_code == 200
    assert client.post(f"{url}/login", data=form, headers={"Origin": url}).status_code == 403
    answer = client.post(f"{url}/login", data=form, headers={"Origin": "https://alarms.example"})
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(answer.headers["Set-Cookie"].split("; "))
    assert "max-age" in answer.headers["Strict-Transport-Security"]


@pytest.mark.parametrize(
    "url",
    ["alarms.example", "ftp://a.example", "https://a.example/../b", "https://a.example/b?c",
     "https://me@a.example", "https://a.example:port", 'https://a.example/"b', "https:///b"],
)  # fmt: skip
def test_a_bad_public_url_is_refused(url):
    with pytest.raises(InputError, match="must look like"):
        Site.of(public_url=url)


@pytest.mark.parametrize(
    "name", ["../../out.csv", "..\\..\\out.csv", "/tmp/out.csv", "a\0b\r\n.csv"]
)
def test_a_file_name_never_becomes_a_path(guarded, workspace, name):
    before = set(workspace.root.parent.rglob("*"))
    answer = guarded().test_client().post("/_uploads", query_string={"name": name, "size": 0})
    folder = workspace.root / "incoming-uploads" / answer.json["id"]
    added = set(workspace.root.parent.rglob("*")) - before
    assert added == {folder, folder / "content", folder / "upload.json"}


@pytest.mark.parametrize("given", ["..", "%2e%2e", "..%5Cdatasets", "..%2Fdatasets", "."])
def test_an_id_never_becomes_a_path(guarded, workspace, given):
    client, before = guarded().test_client(), set(workspace.root.rglob("*"))
    assert client.put(f"/_uploads/{given}?offset=0", data=b"x").status_code in (400, 404)
    client.delete(f"/_uploads/{given}")
    for dataset_id in (given, "../datasets", str(workspace.root)):
        for use in (workspace.datasets.get, workspace.delete_dataset):
            with pytest.raises(InputError):
                use(dataset_id)
    assert set(workspace.root.rglob("*")) == before


def test_health_fails_without_workers_or_without_the_datasets(guarded, workspace):
    assert guarded().test_client().get("/health").json["ok"] is True
    assert guarded(jobs_ok=False).test_client().get("/health").status_code == 503
    shutil.rmtree(workspace.root / "datasets")
    answer = guarded().test_client().get("/health")
    assert (answer.status_code, answer.json["workspace"]) == (503, False)

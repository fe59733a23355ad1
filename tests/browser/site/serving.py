"""The real app with accounts under a public name, listening on loopback only."""

import http.client
import json
import socket
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import expect

from tests.browser.driving import Server, User
from workspace.accounts import Accounts, Role

PASSWORD = "correct horse battery"
NAMES = {Role.VIEWER: "vera", Role.ENGINEER: "enzo", Role.ADMINISTRATOR: "ada"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class SiteServer(Server):
    def __init__(self, folder, url):
        super().__init__(folder, "--public-url", url, "--proxy", "127.0.0.1")
        self._public_url = url
        self.workspace.mkdir()
        self.accounts = Accounts(self.workspace)
        for role, name in NAMES.items():
            self.accounts.add(name, role, PASSWORD)

    def __enter__(self):
        self.start()
        self.port, self.url = urlsplit(self.url).port, self._public_url
        return self

    def __exit__(self, *_):
        self.stop()


class Client:
    """Asks as the proxy would on behalf of one browser."""

    def __init__(self, server, role=None):
        self._port, self._public, self.cookie = server.port, urlsplit(server.url), ""
        if role:
            assert self.log_in(NAMES[role]).status == 303

    def log_in(self, name, password=PASSWORD, **more):
        return self.ask("POST", "/login", form={"name": name, "password": password}, **more)

    def ask(self, method, path, body=None, form=None, headers=None):
        kind = "application/x-www-form-urlencoded" if form else "application/json"
        content = urlencode(form) if form else json.dumps(body) if isinstance(body, dict) else body
        usual = {"Host": self._public.netloc, "Cookie": self.cookie, "Content-Type": kind}
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=120)
        try:
            connection.request(method, self._public.path + path, content, usual | (headers or {}))
            answer = connection.getresponse()
            text = answer.read().decode(errors="replace")
        finally:
            connection.close()
        self.cookie = answer.headers.get("Set-Cookie", self.cookie).partition(";")[0]
        return SimpleNamespace(status=answer.status, headers=answer.headers, text=text)


class SiteUser(User):
    def _check_host(self, request):
        if request.url.startswith("http") and not request.url.startswith(self.server.url):
            self.faults.append(f"request to {request.url}")

    def logs_in(self, name):
        self.submits_login(name)
        self.sees(name, within=".who")

    def submits_login(self, name):
        expect(self.page.locator("h1")).to_have_text("Log in")
        self.page.get_by_label("Name").fill(name)
        self.page.get_by_label("Password").fill(PASSWORD)
        self.page.keyboard.press("Enter")

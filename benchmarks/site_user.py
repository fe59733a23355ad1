"""A user without a browser: sends the requests that a page sends for its frame and its jobs."""

import hashlib
import json
import re
import secrets
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from typing import Any

_RANDOM_ID = re.compile(r"\b[0-9a-f]{16}\b")


class FailedError(Exception):
    pass


class User:
    def __init__(self, port: int) -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=120)
        self.waited_s = 0.0
        """For the server's answers, in all."""
        self._callbacks = self.send("GET", "/_dash-dependencies")

    def send(self, method: str, path: str, body: bytes | None = None) -> Any:
        started = time.perf_counter()
        self._connection.request(method, path, body, {"Content-Type": "application/json"})
        response = self._connection.getresponse()
        content = response.read()
        self.waited_s += time.perf_counter() - started
        if response.status != 200:
            raise FailedError(f"{path} answered {response.status}")
        return json.loads(content)

    def visit(self, path: str, search: str) -> str:
        """Opens a page and waits for each job that it starts. Returns a hash of their results."""
        drawn = self._call("page.children", "route.data", {"path": path, "search": search})
        results, waiting = [], list(_jobs_in(drawn))
        while waiting:
            results.append(self.run(*waiting.pop()))
            waiting += _jobs_in(results[-1])
        if not results:
            raise FailedError(f"{path} started no job")
        return fingerprint(results)

    def run(self, name: str, request: dict[str, Any]) -> Any:
        """Polls as a `JobView` does."""
        cause, watcher = f"{name}-request.data", secrets.token_hex(8)
        while True:
            answer = self._call(f"{name}-job.className", cause, request, watcher)
            shown = answer["response"]
            if (state := shown[f"{name}-job"]["className"]) == "job done":
                return answer
            if state != "job working":
                raise FailedError(f"{name}: {shown[f'{name}-problem']['children']}")
            time.sleep(shown[f"{name}-poll"]["interval"] / 1000)
            cause = f"{name}-poll.n_intervals"

    def _call(self, output: str, cause: str, first_input: Any, state: Any = None) -> Any:
        [callback] = (own for own in self._callbacks if f"..{output}.." in own["output"])
        outputs = (name.split(".") for name in callback["output"].strip(".").split("..."))
        first, *others = callback["inputs"]
        body = {
            "output": callback["output"],
            "outputs": [{"id": owner, "property": name} for owner, name in outputs],
            "inputs": [first | {"value": first_input}, *others],
            "state": [own | {"value": state} for own in callback["state"]],
            "changedPropIds": [cause],
        }
        return self.send("POST", "/_dash-update-component", json.dumps(body).encode())


def fingerprint(result: Any) -> str:
    return hashlib.sha256(_RANDOM_ID.sub("", json.dumps(result)).encode()).hexdigest()


def _jobs_in(part: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(part, dict):
        if str(part.get("id")).endswith("-request") and part.get("data"):
            yield part["id"].removesuffix("-request"), part["data"]
        part = [value for name, value in part.items() if name not in ("figure", "rowData")]
    for child in part if isinstance(part, list) else ():
        yield from _jobs_in(child)

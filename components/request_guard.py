"""Keeps other web pages from reaching a server that has no logins."""

import ipaddress
from urllib.parse import urlsplit

from flask import Flask, abort, request


def install(server: Flask) -> None:
    server.before_request(_refuse_strangers)


def _is_loopback(host: str) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def _refuse_strangers() -> None:
    if not _is_loopback(request.host):
        abort(403, "Alarmwise answers on this computer's own address only.")
    own = request.host_url.rstrip("/")
    if request.method not in ("GET", "HEAD") and request.headers.get("Origin", own) != own:
        abort(403, "Alarmwise takes no requests from other web pages.")

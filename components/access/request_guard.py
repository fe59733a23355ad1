"""Keeps other web pages from reaching the server, and its pages from reaching anything else."""

import ipaddress
import secrets
from urllib.parse import urlsplit

from flask import Flask, Response, abort, g, request

from components.access.site import Site

_PROXY_HEADERS = ("Forwarded", "Via", "X-Real-Ip", "X-Forwarded-")
_BROWSER_ENGINES = ("AppleWebKit/", "Gecko/")
# Mantine, Plotly and the grids write their styles inline, and draw icons from data: URLs.
_POLICY = (
    "default-src 'self'; script-src 'self'{nonce}; style-src 'self' 'unsafe-inline';"
    " img-src 'self' data: blob:; font-src 'self' data:; object-src 'none'; base-uri 'none';"
    " form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",  # URLs hold alarm names
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Cache-Control": "no-store",  # scripts and styles set their own
}


def install(server: Flask, site: Site) -> None:
    @server.before_request
    def refuse_strangers() -> None:
        _check_host(site)
        if request.method not in ("GET", "HEAD"):
            _check_origin(site)

    @server.after_request
    def protect(response: Response) -> Response:
        nonce = f" 'nonce-{g.nonce}'" if "nonce" in g else ""
        response.headers.setdefault("Content-Security-Policy", _POLICY.format(nonce=nonce))
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        if site.is_encrypted:
            response.headers["Strict-Transport-Security"] = "max-age=15552000"
        if site.is_encrypted or site.is_private:  # elsewhere browsers reject it aloud
            response.headers["Cross-Origin-Opener-Policy"] = "same-origin"
        return response


def allow_scripts(tags: str) -> str:
    """Lets the inline scripts in these tags run, in this response only."""
    nonce = g.setdefault("nonce", secrets.token_urlsafe(16))
    return tags.replace("<script", f'<script nonce="{nonce}"')


def _host_name() -> str:
    try:
        return urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        return ""


def _is_loopback(name: str) -> bool:
    try:
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def _is_proxied() -> bool:
    """Unless told otherwise nginx adds no header, so it is known by what a browser never does.

    That is to speak HTTP/1.0, or to leave out `Connection: keep-alive`, which no proxy passes on.
    A script behind a bare proxy on HTTP/1.1 looks just like one on this computer.
    """
    headers = request.headers
    is_old = request.environ.get("SERVER_PROTOCOL") == "HTTP/1.0"
    is_browser = any(mark in headers.get("User-Agent", "") for mark in _BROWSER_ENGINES)
    is_relayed = is_browser and "keep-alive" not in headers.get("Connection", "").lower()
    return is_old or is_relayed or any(name.startswith(_PROXY_HEADERS) for name, _ in headers)


def _check_host(site: Site) -> None:
    if site.is_private and _is_proxied():
        abort(403, "Behind a proxy, Alarmwise needs accounts and the flag --public-url.")
    if site.is_private and not _is_loopback(_host_name()):
        abort(403, "Alarmwise answers on this computer's own address only.")
    is_probe = request.endpoint == "health"  # a monitor may ask by the machine's own address
    if site.public_url and _host_name() != site.public_url.hostname and not is_probe:
        abort(403, "Alarmwise answers under its public URL only. A proxy must pass on the Host.")


def _check_origin(site: Site) -> None:
    own = site.origin or request.host_url.rstrip("/")
    sender = request.headers.get("Sec-Fetch-Site", "same-origin")
    if request.headers.get("Origin", own) != own or sender not in ("same-origin", "none"):
        abort(403, "Alarmwise takes no requests from other web pages.")

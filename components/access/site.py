"""Where the server listens, and the name by which browsers know it."""

import re
import socket
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import SplitResult, urlsplit

from analytics.errors import InputError

_USUAL_PORTS = range(8050, 8070)
_SCHEME_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Site:
    address: IPv4Address | IPv6Address
    public_url: SplitResult | None = None
    """It gives the scheme, host and prefix, so that no forwarded header has to be believed."""
    proxy: str | None = None

    @classmethod
    def of(
        cls, host: str = "127.0.0.1", public_url: str | None = None, proxy: str | None = None
    ) -> "Site":
        if proxy and not public_url:
            raise InputError("With --proxy, give --public-url too: what users type to get here.")
        return cls(
            _address(host, "--host"),
            _public(public_url) if public_url else None,
            str(_address(proxy, "--proxy")) if proxy else None,
        )

    @property
    def is_private(self) -> bool:
        """Whether only this computer is meant to reach it."""
        return self.address.is_loopback and self.public_url is None

    @property
    def prefix(self) -> str:
        return self.public_url.path if self.public_url else ""

    @property
    def is_encrypted(self) -> bool:
        return self.public_url is not None and self.public_url.scheme == "https"

    @property
    def origin(self) -> str | None:
        """As a browser writes it."""
        return f"{self.public_url.scheme}://{self.public_url.netloc}" if self.public_url else None

    def listen(self, port: int | None) -> socket.socket:
        """A proxy or a bookmark counts on the port, so only a private server looks for another."""
        family = socket.AF_INET6 if self.address.version == 6 else socket.AF_INET
        usual = _USUAL_PORTS if self.is_private else _USUAL_PORTS[:1]
        for number in usual if port is None else [port]:
            try:
                return socket.create_server((str(self.address), number), family=family)
            except (OSError, OverflowError):
                continue
        raise InputError(
            f"Port {number} is in use or not allowed on {self.address}. Choose another with --port."
        )

    def own_url(self, port: int) -> str:
        host = socket.gethostname() if self.address.is_unspecified else str(self.address)
        return f"http://{_bracketed(host)}:{port}{self.prefix}/"


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _address(text: str, flag: str) -> IPv4Address | IPv6Address:
    try:
        return ip_address("127.0.0.1" if text == "localhost" else text)
    except ValueError:
        raise InputError(f"{flag} takes an IP address such as 127.0.0.1, not {text}.") from None


def _public(text: str) -> SplitResult:
    try:
        url = urlsplit(text)
        host, port, prefix = url.hostname or "", url.port, url.path.rstrip("/")
        if (
            url.scheme in _SCHEME_PORTS
            and re.fullmatch(r"[a-z0-9._:-]+", host)
            and re.fullmatch(r"(/[\w~-][\w.~-]*)*", prefix, re.ASCII)
            and not (url.query or url.fragment or "@" in url.netloc)
        ):
            ending = "" if port in (None, _SCHEME_PORTS[url.scheme]) else f":{port}"
            return SplitResult(url.scheme, _bracketed(host) + ending, prefix, "", "")
    except ValueError:
        pass
    raise InputError("--public-url must look like https://alarms.example.com/alarmwise.")

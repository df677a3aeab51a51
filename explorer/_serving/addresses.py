"""The addresses at which a server may be reached."""

from __future__ import annotations

import ipaddress
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote, urlsplit

from twosides.algorithms import InputError

LOOPBACK = "127.0.0.1"
HOST = re.compile(r"([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?")
_USUAL_PORTS = {"http": 80, "https": 443}
_OWN_PATHS = ("static", "components", "ws")


def name_in(host: str) -> str:
    """The name in `NAME` or `NAME:PORT`, and nothing if it is neither."""
    match = HOST.fullmatch(host)
    return match[1].strip("[]").lower() if match else ""


def is_loopback(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"


@dataclass(frozen=True)
class PublicUrl:
    """The address that visitors type, in the form in which their browsers send it."""

    scheme: str
    host: str  # with its port, unless that is the scheme's own
    prefix: str  # with no slash at its end

    @classmethod
    def parse(cls, text: str) -> PublicUrl:
        try:
            url = urlsplit(text)
            usual = _USUAL_PORTS[url.scheme]
            if not HOST.fullmatch(url.netloc) or url.query or url.fragment or url.port == 0:
                raise ValueError
            host = url.netloc.lower().encode("idna").decode().removesuffix(f":{usual}")
            prefix = quote(url.path.rstrip("/"), safe="/%:@!$&'()*+,;=")
        except (KeyError, ValueError):
            raise InputError(
                "--public-url takes the address that visitors type, such as "
                f"https://example.org/twosides/, not {text!r}."
            ) from None
        if prefix and prefix.split("/")[1] in _OWN_PATHS:
            raise InputError(f"The server needs the path {prefix} itself: choose another.")
        return cls(url.scheme, host, prefix)

    @property
    def origin(self) -> str:
        return f"{self.scheme}://{self.host}"

    def __str__(self) -> str:
        return f"{self.origin}{self.prefix}/"


class Addresses:
    """Loopback, the hosts of `--share`, and the public URLs."""

    def __init__(self, port: int, shared: Sequence[str], public: Sequence[PublicUrl]) -> None:
        named = [host if ":" in host.rpartition("]")[2] else f"{host}:{port}" for host in shared]
        self.hosts = [host.lower() for host in (f"localhost:{port}", f"{LOOPBACK}:{port}", *named)]
        self.origins = {url.origin for url in public}
        self.urls = [*(f"http://{host}/" for host in self.hosts[1:]), *map(str, public)]
        self._names = {name_in(host) for host in (*self.hosts, *(url.host for url in public))}
        self._prefixes = sorted({url.prefix for url in public} - {""}, key=len, reverse=True)

    def answers_to(self, host: str) -> bool:
        """At any port, since a tunnel or a container may change it."""
        return name_in(host) in self._names or is_loopback(name_in(host))

    def prefix_of(self, path: str) -> str:
        """The start of a path that a proxy has left on it."""
        return next((one for one in self._prefixes if f"{path}/".startswith(f"{one}/")), "")

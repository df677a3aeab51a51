"""Fetching one file: trying again where that may help, and naming the cause where it does not."""

import math
import socket
import ssl
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from time import sleep
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import HTTPError, InvalidHeader
from urllib3.util import Retry

from .storing import PIECE, Failure, Target

TIMEOUT = 30  # seconds to connect, and between two pieces of a file
# urllib3's own retries end once the body starts, and their pauses cannot be cancelled.
PAUSES = 1, 3, 9  # seconds before each further try
LONGEST_WAIT = 60  # seconds that a server may ask for with Retry-After
_TICK = 0.25  # seconds between two chances to cancel a pause
_PASSING = {408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524}
_UNKNOWN_SIZE = 4_000_000  # shapes the progress where the server gives no length


class _Cancelled(Exception):
    """Carries what the progress callback raised past the handling of network and disk errors."""


def fetch(address: str, target: Target, report: Callable[[float, str], None]) -> None:
    """Download the address to the target, or raise a `Failure`. `report` may raise to cancel."""
    name, reached = target.path.name, 0.0

    def advance(share: float, words: str = f"Downloading {name}") -> None:
        nonlocal reached
        reached = max(reached, share)
        try:
            report(reached, words)
        except Exception as reason:
            raise _Cancelled from reason

    try:
        for pause in (*PAUSES, None):
            advance(0.0)
            try:
                with closing(_pieces(address, advance)) as pieces:
                    return target.store(pieces, zipped=address.endswith(".zip"))
            except Failure as failure:
                if pause is None or failure.wait is None or failure.wait > LONGEST_WAIT:
                    raise
                for ticks in range(math.ceil(max(pause, failure.wait) / _TICK), 0, -1):
                    advance(0.0, f"Trying {name} again in {math.ceil(ticks * _TICK)} s: {failure}")
                    sleep(_TICK)
    except _Cancelled as cancelled:
        assert cancelled.__cause__ is not None
        raise cancelled.__cause__ from None


def _pieces(address: str, advance: Callable[[float], None]) -> Generator[bytes, None, None]:
    headers = {"User-Agent": "twosides"}
    try:
        with requests.get(address, headers=headers, stream=True, timeout=TIMEOUT) as response:
            if response.status_code != 200:
                raise _refusal(response)
            length = response.headers.get("Content-Length", "")
            # The length is that of the packed bytes, where the server packs them on the way.
            known = length.isdecimal() and "Content-Encoding" not in response.headers
            total, done = int(length) if known else 0, 0
            for piece in response.iter_content(PIECE):
                done += len(piece)
                advance(min(done / (total or done + _UNKNOWN_SIZE), 1.0))
                yield piece
    except (OSError, HTTPError, ValueError) as error:  # those of requests are OSErrors
        raise _breakdown(error, address) from None


def _refusal(response: requests.Response) -> Failure:
    status, host = response.status_code, urlsplit(response.url).hostname
    if status in (404, 410):
        return Failure(f"{host} has no such file (status {status})", absent=True)
    if status in (401, 403, 406):
        return Failure(f"{host} refuses this program (status {status}), but may let a browser in")
    if status == 407:
        return Failure("the proxy wants a name and password (status 407)")
    if status not in _PASSING:
        return Failure(f"{host} answered with status {status}")
    try:
        wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (InvalidHeader, ValueError, OverflowError):
        wait = 0
    later = (
        f", and asks for a pause of {math.ceil(wait / 60):,} minutes" if wait > LONGEST_WAIT else ""
    )
    return Failure(f"{host} is busy or out of order (status {status}){later}", wait=wait)


def _breakdown(error: Exception, address: str) -> Failure:
    """The error's own text is left out where it may quote a proxy's password."""
    chain, kinds = list(_chain(error)), requests.exceptions
    if isinstance(error, kinds.InvalidProxyURL):
        return Failure("the proxy's address is not valid (see HTTPS_PROXY)")
    if isinstance(error, ValueError):
        return Failure("the address is not valid (see TWOSIDES_MIRROR and HTTPS_PROXY)")
    request = getattr(error, "request", None)  # after a redirect, it names another host
    host = urlsplit(request.url if request else address).hostname
    for cause in chain:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return Failure(
                f"the certificate of {host} is not trusted ({cause.verify_message.rstrip('.')}). "
                "If your network uses its own, name its file in REQUESTS_CA_BUNDLE"
            )
    if isinstance(error, kinds.ProxyError):
        if "failed: 407" in str(error):
            return Failure("the proxy wants a name and password (status 407)")
        return Failure(f"the proxy gives no connection to {host} (see HTTPS_PROXY)", wait=0)
    for cause in chain:
        if isinstance(cause, socket.gaierror):
            return Failure(
                f"the name {host} cannot be looked up, so this computer may be offline",
                wait=0 if cause.errno == socket.EAI_AGAIN else None,
            )
    if any(isinstance(cause, TimeoutError | requests.Timeout) for cause in chain):
        return Failure(f"{host} was silent for {TIMEOUT:g} seconds", wait=0)
    if isinstance(error, kinds.SSLError):
        return Failure(f"the secure connection to {host} broke down", wait=0)
    if isinstance(error, kinds.TooManyRedirects):
        return Failure(f"{host} redirects in a circle")
    cut = kinds.ChunkedEncodingError, kinds.ContentDecodingError, ConnectionResetError
    if any(isinstance(cause, cut) for cause in chain):
        return Failure("the connection was cut off", wait=0)
    if isinstance(error, requests.RequestException | HTTPError):
        return Failure(f"{host} cannot be reached", wait=0)
    return Failure(str(error))  # such as a REQUESTS_CA_BUNDLE that names no file


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """An error, and those that led to it."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__

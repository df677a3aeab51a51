"""Which requests reach the page: by their host, their origin and their path."""

from typing import Any

from bokeh.server.tornado import BokehTornado
from bokeh.server.util import check_allowlist
from bokeh.settings import settings
from tornado.httputil import HTTPServerRequest
from tornado.web import RequestHandler

from . import connection
from .addresses import Addresses


class _Refusal(RequestHandler):
    """A browser gets a page, since only it knows the address that the server would have to add."""

    def initialize(self, status: int, reason: str, address: str) -> None:
        self.set_status(status)
        self._words = f"twosides does not answer {reason}. Open it at {address}"

    def prepare(self) -> None:
        if "text/html" in self.request.headers.get("Accept", ""):
            self.finish(connection.refusal(self._words))
        else:
            self.set_header("Content-Type", "text/plain; charset=utf-8")
            self.finish(f"{self._words}\n")


class _AddSlash(RequestHandler):
    """The page names its scripts relative to its own folder."""

    def prepare(self) -> None:
        folder, query = self.request.path.rpartition("/")[2], self.request.query
        self.redirect(f"./{folder}/" + (f"?{query}" if query else ""))


class Gate(BokehTornado):
    """Bokeh's application, which answers only at these addresses.

    The origins are checked here, as each version of Tornado does it in another way. The host is
    checked too, since a foreign site can point its own name at this machine.
    """

    def __init__(self, applications: Any, addresses: Addresses, **options: Any) -> None:
        self._addresses = addresses
        super().__init__(
            applications,
            extra_websocket_origins=["*"],
            default_handler_class=_Refusal,
            default_handler_args=self._refusal(404, "at this path"),
            **options,
        )

    def find_handler(self, request: HTTPServerRequest, **options: Any) -> Any:
        if not self._addresses.answers_to(request.host):
            return self.get_handler_delegate(request, _Refusal, self._refusal(403, "to this name"))
        if "Upgrade" in request.headers and not self._admits_origin(request):
            return self.get_handler_delegate(request, _Refusal, self._refusal(403, "to this page"))
        if prefix := self._addresses.prefix_of(request.path):
            if request.path == prefix:
                return self.get_handler_delegate(request, _AddSlash)
            request.path = request.path.removeprefix(prefix)
            request.uri = (request.uri or "").removeprefix(prefix)
        return super().find_handler(request, **options)

    def _admits_origin(self, request: HTTPServerRequest) -> bool:
        origin = request.headers.get("Origin", "").lower()
        host = origin.partition("://")[2]
        return (
            not origin  # no page sent it
            or host == request.host.lower()
            or origin in self._addresses.origins
            or check_allowlist(host, [*self._addresses.hosts, *settings.allowed_ws_origin()])
        )

    def _refusal(self, status: int, reason: str) -> dict[str, Any]:
        return {"status": status, "reason": reason, "address": self._addresses.urls[-1]}

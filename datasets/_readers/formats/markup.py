"""A walk through an XML file that builds no tree and expands no entity."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from .. import limits
from ..reading import Reading

_PIECE = 1 << 22


@dataclass(slots=True)
class Element:
    tag: str  # without its prefix, in lower case
    attributes: dict[str, str]
    line: int
    pieces: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # what a reader gathers from its children

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def id(self, name: str = "id") -> str | None:
        return self.attributes.get(name, "").strip() or None


def walk(reading: Reading, data: bytes, closed: Callable[[Element, list[Element]], None]) -> None:
    """Call `closed` with each element as it ends, and with those around it. `data` is UTF-8."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    around: list[Element] = []
    body = data.lstrip()
    skipped = data.count(b"\n", 0, len(data) - len(body))

    def start(tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2].lower()
        around.append(Element(name, attributes, parser.CurrentLineNumber + skipped))
        limits.check_depth(reading, len(around))

    def text(piece: str) -> None:
        if around[-1].pieces or not piece.isspace():
            around[-1].pieces.append(piece)

    def declared(*_: object) -> None:
        raise reading.refusal("declares XML entities or defaults, which are never expanded")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: closed(around.pop(), around)
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = declared
    ended = False
    try:
        for at in range(0, len(body), _PIECE):
            parser.Parse(body[at : at + _PIECE], False)
        parser.Parse(b"", ended := True)
    except expat.ExpatError as error:
        line = f"line {error.lineno + skipped:,}"
        fault = f"is not valid XML in {line}: {expat.ErrorString(error.code)}"
        raise reading.refusal(f"is cut off at {line}" if ended else fault) from None


def nearest(around: list[Element], *tags: str) -> Element | None:
    return next((element for element in reversed(around) if element.tag in tags), None)

"""The colours of every picture. Left and right are safe for colour-blind eyes."""

from dataclasses import dataclass

LEFT = "#e8790c"
RIGHT = "#2b7fdc"
# The dark and the light side of each main pair, after Okabe and Ito's hues. Twelve colours cannot
# all differ to every eye, so each pair's places also bear its number.
HUES = (
    ("#0b5fa5", "#8cc4ee"),
    ("#c4500a", "#f9bc8c"),
    ("#00795f", "#84d9bd"),
    ("#a83f7c", "#efb0d3"),
    ("#8a6d00", "#ecd765"),
    ("#4d2d8f", "#bfaef2"),
)
PLAIN = "#3d4654", "#a3adba"  # of a pair that the map shows only alone


def hue(colour: int | None) -> tuple[str, str]:
    return PLAIN if colour is None else HUES[colour]


@dataclass(frozen=True)
class Palette:
    ink: str
    muted: str
    grid: str
    paper: str
    land: str  # not in the pair
    blank: str  # no data in this window
    node: str  # a point that is not in the pair
    outside: str  # not in the pair, but much tied to it
    accent: str
    flows: str
    shading: tuple[str, ...]  # from the tightest pair to the loosest


LIGHT = Palette(
    ink="#1b2430",
    muted="#5d6877",
    grid="#e3e7ec",
    paper="#ffffff",
    land="#d3d8df",
    blank="#f7f8fa",
    node="#98a2b0",
    outside="#9ea7b3",
    accent="#0b7a6b",
    flows="#3b2f8f",
    shading=("#07564b", "#12806f", "#45a593", "#86c7b8", "#c4e3da"),
)
DARK = Palette(
    ink="#e9edf2",
    muted="#9ba7b6",
    grid="#2c3542",
    paper="#1a212b",
    land="#434e5d",
    blank="#202833",
    node="#768393",
    outside="#6d7a8b",
    accent="#43cdb8",
    flows="#d9ccff",
    shading=("#a8f0df", "#55c9b2", "#2b9a87", "#20705f", "#214b44"),
)


def palette(dark: bool) -> Palette:
    return DARK if dark else LIGHT

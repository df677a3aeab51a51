"""Fonts of this machine for the letters that Matplotlib's own font lacks."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib import font_manager, rcParams
from matplotlib.font_manager import FontEntry, FontProperties, fontManager
from matplotlib.ft2font import FaceFlags, FT2Font

_FACES: list[Any] = [{}, {"weight": "bold"}, {"style": "italic"}]  # all that a picture uses
_PLAIN = ("Regular", "Book", "Roman", "Normal", "Medium")
_LISTED = 8  # letters


class Fonts(NamedTuple):
    families: list[str]  # in the order in which Matplotlib tries them
    missing: set[str]  # the letters that none of them has


class _File(NamedTuple):
    path: str
    family: str
    plain: bool
    letters: set[str]  # of those that are sought


def fonts_for(texts: Iterable[str]) -> Fonts:
    letters = {c for text in texts for c in text if c.isprintable() and not c.isascii()}
    families, missing = list(rcParams["font.family"]), set[str]()
    for face in _FACES:
        font = font_manager.get_font(font_manager.findfont(FontProperties(**face)))
        missing |= letters - _letters_in(font, letters)
    files = _files_with(missing) if missing else []
    while files := [file for file in files if file.letters & missing]:
        best = max(files, key=lambda f: (len(f.letters & missing), f.plain, "Sans" in f.family))
        families.append(_as_family(best))
        missing -= best.letters
    return Fonts(families, missing)


def notice(missing: set[str]) -> str:
    shown = " ".join(sorted(missing)[:_LISTED]) + " …" * (len(missing) > _LISTED)
    return (
        f"The picture shows boxes for {shown}: no font on the computer that runs twosides has "
        "them. Install one there, such as Noto Sans for that script, or save the map as SVG."
    )


def _letters_in(font: FT2Font, letters: set[str]) -> set[str]:
    return {letter for letter in letters if font.get_char_index(ord(letter))}


def _files_with(letters: set[str]) -> list[_File]:
    """The folders are read anew, as Matplotlib's list lacks any font that came after it."""
    files = []
    for path in sorted({*font_manager.findSystemFonts(), *(f.fname for f in fontManager.ttflist)}):
        with suppress(OSError, RuntimeError):
            font = FT2Font(path)
            # Matplotlib draws only outlines, and a font of last resort has a box for every letter.
            outlined = font.scalable and FaceFlags.COLOR not in font.face_flags
            if outlined and "lastresort" not in font.family_name.replace(" ", "").lower():
                plain = font.style_name in _PLAIN
                files.append(_File(path, font.family_name, plain, _letters_in(font, letters)))
    return files


def _as_family(file: _File) -> str:
    """A family of this file alone: the bold or italic of its own may lack the letters."""
    name = f"{file.family} ({Path(file.path).stem})"
    entries = [FontEntry(file.path, name=name, weight=w, size="scalable") for w in (400, 700)]
    fontManager.ttflist += [entry for entry in entries if entry not in fontManager.ttflist]
    return name

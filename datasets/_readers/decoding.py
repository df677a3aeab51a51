"""Turning text in any encoding into UTF-8 with plain line ends."""

import codecs
import re

import pyarrow as pa

from .options import Unsettled
from .reading import Reading, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_ASIAN = ["cp932", "gb18030", "cp949", "big5"]
_OFFERED = ["utf-8", "utf-16", *_PAGES, "mac-roman", "cp850", *_ASIAN]
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]{1,30})""")
_HIGH = re.compile(rb"[\x80-\xff]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Bytes that Windows-1252 lacks, and its symbols within a word, where other pages have letters.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\x82-\x89\x9f\xa1-\xa8\xac\xaf\xb1\xb3\xb9\xbc-\xbe][a-z\xc0-\xff]"
)
_EVIDENCE = 40  # bytes of different words, below which a detector's answer is chance
_SAMPLE = 1 << 16


def as_utf8(reading: Reading, data: bytes) -> bytes:
    data = _recoded(reading, data)
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if data.endswith(b"\0" * 16):
        raise reading.refusal("is cut off: it ends in zero bytes, as an unfinished download does")
    data = data.replace(b"\0", b"").removesuffix(b"\x1a")
    if not data or data.isspace():
        raise reading.refusal("is empty")
    return data


def _recoded(reading: Reading, data: bytes) -> bytes:
    marked = _marked(data)
    head = data[:_SAMPLE]
    binary = len(_CONTROL.findall(head)) > max(2, len(head) // 20)
    if binary and not marked and "encoding" not in reading.options:
        raise reading.refusal("is neither text nor in a format that twosides reads")
    valid = _is_utf8(data)
    if not valid and not marked and (declared := _DECLARED.match(data)):
        marked = declared[1].decode().lower()
    reading.choose("encoding", None, _OFFERED)
    known = reading.options.get("encoding") or marked or ("utf-8" if valid else None)
    encoding = reading.choose("encoding", known or _guess(reading, data))
    if not (valid and encoding == "utf-8"):
        data = _convert(reading, data, encoding)
        if marked:
            reading.assume("encoding", f"Read the text as {encoding.upper()}.")
        else:
            reading.assume("encoding", _assumed(data, encoding))
    return data


def line_of(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, letters, encoding in (odd, even, "utf-16-le"), (even, odd, "utf-16-be"):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) <= len(letters) / 20:
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    try:
        pa.array([data], pa.large_binary()).cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def _guess(reading: Reading, data: bytes) -> str:
    """Detectors go astray on a few accents, so Western text is recognised first."""
    first = _HIGH.search(data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    lines = data[start : start + 16 * _SAMPLE].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())[:_SAMPLE]
    high = len(_HIGH.findall(sample))
    if 2 * sum(map(len, _UTF8_LETTER.findall(sample))) > high > 0 and any(
        not line.isascii() and _is_utf8(line) for line in lines
    ):
        return "utf-8"  # with stray bytes, which the conversion names
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if 3 * in_runs <= high and not _NOT_WESTERN.search(sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_PAGES, *_ASIAN, "mac_roman", "cp850"]).best()
    letters = sum(map(len, set(re.findall(rb"[\x80-\xff]+", sample))))
    if best is None or letters < _EVIDENCE:
        line = line_of(data, start)
        raise Unsettled(
            f"Line {line:,} of {reading.name} is not UTF-8, and too little text tells its encoding",
            "encoding",
            "name it with --encoding, such as cp1252, cp1250, cp1251, cp932 or gb18030",
        )
    return best.encoding.replace("_", "-")


def _convert(reading: Reading, data: bytes, encoding: str) -> bytes:
    advice = "name the right encoding with --encoding"
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        if error.end == len(data) and re.search("truncated|end of data|incomplete", error.reason):
            raise reading.refusal(f"is cut off in the middle of line {line:,}") from None
        cause = f"Line {line:,} of {reading.name} has a byte that is not {encoding} text"
        raise Unsettled(cause, "encoding", advice) from None
    except (LookupError, ValueError):
        raise Unsettled(f"{quoted(encoding)} is no text encoding", "encoding", advice) from None


def _assumed(data: bytes, encoding: str) -> str:
    at = found.start() if (found := _HIGH.search(data)) else 0
    around = data[max(at - 40, 0) : at + 40].decode(errors="ignore")
    word = re.search(r"\w*[^\x00-\x7f]\w*", around)
    example = f", which gives {quoted(word[0])}" if word else ""
    return f"The text is not UTF-8, and was read as {encoding}{example}."

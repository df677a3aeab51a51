"""Getting the bytes of a file, through any gzip, bzip2, xz, zip or tar around them."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from . import limits
from .options import Unsettled
from .reading import Reading, listed, quoted

_STREAMS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = OSError, ValueError, NotImplementedError, zipfile.BadZipFile, tarfile.TarError
_DAMAGED = "is cut off or damaged"
_WORKBOOK = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^./]|thumbs\.db$|desktop\.ini$)", re.I)
_PROSE = re.compile(
    r"^(read_?me|licen[cs]e|copying|citation|codebook|changelog|notes?\.|meta\.|ent\.)"
    r"|\.(md|pdf|docx?|html?|rtf|png|jpe?g|gif|svg|bib|py|r|do)$",
    re.I,
)
_STEP = 8 << 20


def contents(reading: Reading, path: Path) -> bytes:
    try:
        if path.is_dir():
            raise reading.refusal("is a folder, not a file")
        return path.read_bytes()
    except OSError as error:
        raise reading.refusal(f"cannot be opened: {error.strerror}") from None


def unpack(
    reading: Reading, data: bytes, name: str, whole: Callable[[list[str]], bool] | None = None
) -> tuple[bytes, str]:
    """The innermost file and its name. A zip that is one document, or `whole`, stays packed."""
    most = limits.unpacked(len(data))
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        with reading.refusing(_DAMAGED, *_DAMAGE):
            if opener := next((o for mark, o in _STREAMS.items() if re.match(mark, data)), None):
                data = _drain(reading, opener(io.BytesIO(data)), most)
                name = re.sub(r"\.(gz|bz2|xz)$", "", name, flags=re.I)
            elif is_zip(data):
                archive = open_zip(reading, data)
                names = archive.namelist()
                npz = names and all(name.endswith(".npy") for name in names)
                if is_workbook(names) or npz or (whole and whole(names)):
                    return data, name
                name = _member(reading, [name for name in names if not name.endswith("/")])
                data = extract(reading, archive, name, most)
            elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
                data, name = _from_tar(reading, data, most)
            else:
                return data, name
    raise reading.refusal(f"is packed more than the limit of {limits.ARCHIVE_DEPTH} times over")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(names: Sequence[str]) -> bool:
    return not _WORKBOOK.isdisjoint(names)


def open_zip(reading: Reading, data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise reading.refusal("is cut off or damaged: its list of contents is missing") from None
    _check_members(reading, len(archive.infolist()))
    return archive


def extract(reading: Reading, archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    member = archive.getinfo(name)
    if member.flag_bits & 1:
        raise reading.refusal("is locked with a password: unpack it first")
    # zipfile puts no bound on one step of the other methods.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise reading.refusal("is zipped by another method than deflate: unpack it first")
    limits.check_unpacked(reading, member.file_size, most)
    with reading.refusing(_DAMAGED, *_DAMAGE):
        return _drain(reading, archive.open(member), most)


def extract_all(reading: Reading, data: bytes) -> Iterator[tuple[str, bytes]]:
    archive, most = open_zip(reading, data), limits.unpacked(len(data))
    limits.check_unpacked(reading, sum(member.file_size for member in archive.infolist()), most)
    for name in dict.fromkeys(archive.namelist()):
        yield name, extract(reading, archive, name, most)


def _drain(reading: Reading, stream: Any, most: int) -> bytes:
    data = io.BytesIO()
    try:
        with stream, reading.refusing(_DAMAGED, *_DAMAGE, zlib.error, lzma.LZMAError):
            while piece := stream.read(_STEP):
                limits.check_unpacked(reading, data.tell() + len(piece), most)
                data.write(piece)
                reading.report(0.02, f"Unpacking, {limits.size(data.tell())}")
    except EOFError:
        raise reading.refusal("is cut off: its packed data ends too early") from None
    return data.getvalue()


def _from_tar(reading: Reading, data: bytes, most: int) -> tuple[bytes, str]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        files = {}
        for count, member in enumerate(archive, 1):
            _check_members(reading, count)
            if member.isfile():
                files[member.name] = member
        name = _member(reading, list(files))
        limits.check_unpacked(reading, files[name].size, most)
        return _drain(reading, archive.extractfile(files[name]), max(most, len(data))), name


def _check_members(reading: Reading, count: int) -> None:
    if count > limits.ARCHIVE_MEMBERS:
        raise reading.refusal(f"holds more files than the limit of {limits.ARCHIVE_MEMBERS:,}")


def _member(reading: Reading, names: list[str]) -> str:
    names = [name for name in names if not CLUTTER.search(name)]
    if not names:
        raise reading.refusal("is an empty archive")
    if len(names) == 1:
        if "member" in reading.options:  # it may name a part of that file, so it is no mistake
            reading.choose("member", among=names)
        return names[0]
    data = [name for name in names if not _PROSE.search(PurePosixPath(name).name)] or names
    edges = [name for name in data if re.search(r"edge|link|(^|/)out\.", name, re.I)] or data
    wanted = reading.choose("member", edges[0] if len(edges) == 1 else None, names)
    found = [wanted] if wanted in names else [n for n in names if PurePosixPath(n).name == wanted]
    if len(found) != 1:
        lacks = "several files" if wanted is None else f"no one file {quoted(wanted)}"
        raise Unsettled(
            f"{reading.name} holds {lacks} ({listed(data)})", "member", "choose one with --member"
        )
    others = [name for name in names if name != found[0]]
    reading.note(f"Read {quoted(found[0])} from the archive, and left out {listed(others)}.")
    return str(found[0])

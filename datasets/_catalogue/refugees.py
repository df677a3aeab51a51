"""UNHCR's yearly count of the people newly forced to flee from one country to another."""

import hashlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from twosides.algorithms import InputError

from .._cache import keep, recall
from .._folders import cache_folder
from .._maps.deferred import OnBaseMap
from .._maps.gazetteer import Site, aliases, countries
from .._model.dataset import Dataset, Defaults, Wording
from .._model.ties import Break, Ties
from .._scratch import TemporaryFolder
from .r_table import Columns, read_table

TITLE = "Refugees between countries"
CITATION = "UNHCR Refugee Data Finder: forced displacement flows (CC BY 4.0)."

_PEOPLE = ["refugees", "asylum_seekers", "refugee_like", "oip"]
_NO_PLACES = ["STA", "UKN"]  # stateless, and unknown
_CONVERSION = 1  # the version of the converted copy
_BREAKS = (
    Break(1970, "UNHCR counts asylum applications too, in a few countries"),
    Break(2000, "UNHCR counts asylum applications in many more countries"),
    Break(2007, "UNHCR counts people in refugee-like situations too"),
    Break(2018, "UNHCR counts others in need of protection too"),
)
_NOTES = (
    "A flow is the people newly forced to flee in a year: refugees, asylum seekers, people in "
    "refugee-like situations and others in need of international protection.",
    "Coverage grows over time. Asylum applications start in 1970 for a few countries and widen "
    "in 2000. Refugee-like situations are counted from 2007, and others in need of protection "
    "from 2018.",
    "UNHCR files every year under the countries of today, and counts Kosovo with Serbia.",
)


def load(path: Path) -> Dataset:
    flows = _converted(path)
    unplaced = np.isin(flows["origin"], _NO_PLACES) | np.isin(flows["asylum"], _NO_PLACES)
    kept = ~unplaced & (flows["origin"] != flows["asylum"]) & (flows["people"] > 0)
    codes, ends = np.unique([flows["origin"][kept], flows["asylum"][kept]], return_inverse=True)
    source, target = ends.reshape(2, -1)
    sites = {code: _site(code) for code in codes.tolist()}
    left_out = (
        f"Left out {flows['people'][unplaced].sum():,.0f} people who are stateless, or whose "
        "origin or country of asylum is unknown."
    )
    return Dataset(
        name="refugees",
        title=TITLE,
        ids=list(sites),
        names=[site.name for site in sites.values()],
        directed=True,
        _ties=Ties(source, target, flows["people"][kept], flows["year"][kept]),
        _draw_map=OnBaseMap("world", sites),
        _aliases=aliases(sites),
        citation=CITATION,
        weightings=("gross", "net", "relative"),
        notes=(*_NOTES, left_out),
        _wording=Wording("flight", "country", "countries", "people"),
        _defaults=Defaults(seed="SYR" if "SYR" in sites else None, target=0.5),
        _breaks=_BREAKS,
    )


def _site(code: str) -> Site:
    if code == "TIB":  # it has no name in the file, and no outline
        return Site(code, "Tibet", ("Tibetan",), (code,), point=(91.1, 29.65))
    site = countries().get(code) or Site(code, code)
    if code == "SRB":
        return replace(site, name="Serbia (with Kosovo)", other_names=(site.name, "Kosovo"))
    return site


def _converted(path: Path) -> Columns:
    """R's format is slow to unpack, so a copy is kept in the cache."""
    try:
        digest = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from None
    copy = cache_folder() / "refugees" / f"flows-{_CONVERSION}-{digest}.npz"
    if flows := recall(copy, _read_copy):
        return flows
    read = _read(path)
    keep(copy, lambda copy: _write_copy(copy, read))
    return read


def _read_copy(copy: Path) -> Columns | None:
    with copy.open("rb") as file, np.load(file) as stored:
        flows = dict(stored)
    return flows if flows.pop("seal") == _seal(copy, flows) else None


def _write_copy(copy: Path, flows: Columns) -> None:
    with TemporaryFolder(copy.parent) as folder:
        np.savez(folder / copy.name, allow_pickle=False, seal=_seal(copy, flows), **flows)
        (folder / copy.name).replace(copy)


def _seal(copy: Path, flows: Columns) -> str:
    """Tells these arrays from any others, such as those of another source."""
    seal = hashlib.sha256(copy.name.encode())
    for name, column in flows.items():
        seal.update(f"{name} {column.dtype.str} {column.shape}".encode() + column.tobytes())
    return seal.hexdigest()


def _read(path: Path) -> Columns:
    try:
        table = read_table(path, "flows", ["coo_iso", "coa_iso"], ["year", *_PEOPLE])
        origin, asylum, year, *people = np.broadcast_arrays(*table.values())
    except Exception:
        raise InputError(f"{path.name} is not UNHCR's table of flows.") from None
    return {
        "origin": np.where(origin == "", "UKN", origin),
        "asylum": np.where(asylum == "", "UKN", asylum),
        "year": year.astype(np.int16),
        "people": np.nansum(people, axis=0),
    }

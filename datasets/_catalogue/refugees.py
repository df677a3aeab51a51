"""UNHCR's yearly count of the people newly forced to flee from one country to another."""

import hashlib
import tempfile
import warnings
import zipfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError

from .._folders import cache_folder
from .._maps.deferred import OnBaseMap
from .._maps.gazetteer import Site, aliases, countries
from .._model.dataset import Break, Dataset, Defaults, Ties, Wording

TITLE = "Refugees between countries"
CITATION = "UNHCR Refugee Data Finder: forced displacement flows (CC BY 4.0)."

Columns = dict[str, NDArray[Any]]

_PEOPLE = ["refugees", "asylum_seekers", "refugee_like", "oip"]
_NO_PLACES = ["STA", "UKN"]  # stateless, and unknown
_CONVERSION = 1  # the version of the converted copy
_BREAKS = (
    Break(1970, "UNHCR counts asylum applications too, in a few countries"),
    Break(2000, "UNHCR counts asylum applications in many more countries"),
    Break(2018, "UNHCR counts others in need of protection too"),
)
_NOTES = (
    "A flow is the people newly forced to flee in a year: refugees, asylum seekers, people in "
    "refugee-like situations and others in need of international protection.",
    "Coverage grows over time. Asylum applications start in 1970 for a few countries and widen "
    "in 2000, and others in need of protection are counted from 2018.",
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
    """R's format takes many seconds to read, so a copy is kept in the cache, if it can be."""
    digest = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
    copy = cache_folder() / "refugees" / f"flows-{_CONVERSION}-{digest}.npz"
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile), np.load(copy) as stored:
        return dict(stored)
    flows = _read(path)
    with suppress(OSError):
        copy.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=copy.parent) as folder:
            np.savez_compressed(Path(folder, copy.name), allow_pickle=False, **flows)
            Path(folder, copy.name).replace(copy)
    return flows


def _read(path: Path) -> Columns:
    import rdata

    try:
        with warnings.catch_warnings(action="ignore"):  # of R classes that Python lacks
            table = rdata.read_rda(path)["flows"]
        return {
            "origin": table["coo_iso"].fillna("UKN").to_numpy(str),
            "asylum": table["coa_iso"].fillna("UKN").to_numpy(str),
            "year": table["year"].to_numpy(np.int16),
            "people": table[_PEOPLE].sum(axis=1).to_numpy(np.float64),
        }
    except Exception:  # the parser has no error class of its own
        raise InputError(f"{path.name} is not UNHCR's table of flows.") from None

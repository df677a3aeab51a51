"""Moves between US counties from 1995 to 2000, as counted by the Census of 2000."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from twosides.algorithms import InputError

from .._maps.deferred import OnBaseMap
from .._maps.gazetteer import Site, aliases, counties
from .._model.dataset import Dataset, Defaults, Wording
from .._model.ties import Ties

TITLE = "Migration between US counties"
CITATION = (
    "US Census Bureau, Census 2000 county-to-county migration flows, in the form used by "
    "Cucuringu, Li, Sun and Zanetti (2020)."
)
WORDING = Wording("migration", "county", "counties", "people")
WEIGHTINGS = "net", "gross", "relative"
SIZE = 0.05

_OUTSIDE = "02", "15", "60", "66", "69", "72", "78"  # Alaska, Hawaii and the territories
_CODE_IN_2000 = {"46102": "46113"}
# Places that have no row, and the neighbour that each is drawn with (model-labelled).
_HOSTS = {
    "08014": "08013",
    "51510": "51013",
    "51520": "51191",
    "51530": "51163",
    "51540": "51003",
    "51580": "51005",
    "51590": "51143",
    "51595": "51081",
    "51600": "51059",
    "51610": "51059",
    "51620": "51175",
    "51630": "51177",
    "51640": "51035",
    "51660": "51165",
    "51670": "51149",
    "51678": "51163",
    "51680": "51031",
    "51683": "51153",
    "51685": "51153",
    "51690": "51089",
    "51710": "51550",
    "51720": "51195",
    "51730": "51053",
    "51735": "51199",
    "51740": "51550",
    "51750": "51121",
    "51760": "51087",
    "51770": "51161",
    "51775": "51161",
    "51790": "51015",
    "51820": "51015",
    "51830": "51095",
    "51840": "51069",
}


def mainland_counties() -> list[str]:
    """The counties of the 48 states and DC that have a shipped outline."""
    drawn = (fips for fips, site in counties().items() if site.outline == fips)
    return [fips for fips in drawn if fips[:2] not in _OUTSIDE]


def row_order() -> list[str]:
    """The FIPS code of each row of the matrix, which has no labels of its own."""
    kept = (fips for fips in mainland_counties() if fips not in _HOSTS)
    return sorted(_CODE_IN_2000.get(fips, fips) for fips in kept)


def load(path: Path) -> Dataset:
    try:
        flows = sparse.coo_array(sparse.load_npz(path))
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError(f"{path.name} is not a SciPy sparse matrix.") from None
    ids = row_order()
    if flows.shape != (len(ids), len(ids)):
        raise InputError(f"{path.name} does not have one row for each of {len(ids):,} counties.")
    sites = {fips: counties()[fips] for fips in ids}
    guests = {**_HOSTS, **_CODE_IN_2000}
    return county_dataset(
        sites,
        Ties(flows.row, flows.col, flows.data.astype(np.float64)),
        _HOSTS,
        guests,
        name="migration",
        title=TITLE,
        period="1995–2000",
        citation=CITATION,
        notes=(
            "By default a flow is net: the people who moved one way less those who moved back.",
            "Most of Virginia's cities, and Broomfield in Colorado, have no row of their own and "
            "are drawn as a part of a neighbour.",
        ),
        _defaults=Defaults(seed="39035", size=SIZE, target=0.65),
    )


def county_dataset(
    sites: dict[str, Site],
    ties: Ties,
    hosts: dict[str, str],
    found_under: dict[str, str],
    **facts: Any,
) -> Dataset:
    """People who move between the sites.

    A key of `hosts` is drawn as a part of its value, and one of `found_under` is a seed for it.
    """
    others = [
        (text, node)
        for fips, node in found_under.items()
        for text in (fips, *counties()[fips].spellings)
    ]
    return Dataset(
        ids=list(sites),
        names=[site.name for site in sites.values()],
        directed=True,
        _ties=ties,
        _draw_map=OnBaseMap("counties", sites, hosts),
        _aliases=[*aliases(sites), *others],
        weightings=WEIGHTINGS,
        **{"_wording": WORDING, **facts},
    )

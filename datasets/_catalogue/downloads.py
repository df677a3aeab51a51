"""The real data that a user may download: what it is, on what terms, and from where."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from urllib.parse import urlsplit

from twosides.algorithms import InputError

from .._folders import cache_folder, find_files
from .._maps.deferred import CSHAPES_FILE
from .._model.dataset import Progress, Years, check_years
from . import disputes, irs, migration, refugees

# `{file}` stands for the name of one year's file.
ADDRESSES = {
    "disputes": "https://correlatesofwar.org/wp-content/uploads/dyadic_mid_4.03_update.zip",
    "disputes-3.1": "https://correlatesofwar.org/data-sets/mids/",
    "migration": "https://raw.githubusercontent.com/SherylHYX/DIGRAC_Directed_Clustering/"
    "a46b6383d6c2594515f7aec17d83fd20047636c0/data/migration_no_norm/adj.npz",
    "irs": "https://www.irs.gov/pub/irs-soi/{file}",
    "refugees": "https://raw.githubusercontent.com/PopulationStatistics/refugees/"
    "0c16a6d0c2f37d8578f9b9e3d1e4459efe850398/data/flows.rda",
    "cshapes": "https://raw.githubusercontent.com/cran/cshapes/"
    "54840534d9a82cfd01caf1021f85933e701e8318/inst/extdata/cshapes_2_cow.topojson.xz",
}


@dataclass(frozen=True)
class Download:
    """One data set's files. A publisher who replaces files in place gets no hash, but columns."""

    name: str
    title: str
    terms: str
    citation: str
    folder: str
    pattern: str  # the file's name, or a glob if there is one file a year
    sha256: str | None = None
    columns: Collection[str] = ()
    automatic: bool = True
    years: Years | None = None

    def files(self) -> list[Path]:
        return find_files(self.folder, self.pattern)

    def present(self) -> bool:
        return bool(self.files())

    @property
    def by_hand(self) -> str:
        """Which file to get, from where, and where to put it."""
        return self.how_to_get(irs.file_name(self.years[0]) if self.years else self.pattern)

    def how_to_get(self, file: str) -> str:
        address = ADDRESSES[self.name].format(file=file)
        what = f'"{file}"' + (" (and other years likewise)" if self.years else "")
        where = f"out of {address}" if address.endswith(".zip") else f"from {address}"
        return f"Get {what} {where} and put it in {cache_folder() / self.folder}"


_COW_TERMS = (
    "The Correlates of War project asks you to cite the data, and forbids passing it on and "
    "using it commercially."
)
_PUBLIC_DOMAIN = "A work of the US government, in the public domain."

DOWNLOADS = {
    entry.name: entry
    for entry in (
        Download(
            "disputes",
            "Militarized disputes between states, 1816–2014 (version 4.03)",
            _COW_TERMS,
            disputes.CITATION,
            "disputes",
            "dyadic_mid_4.03.csv",
            columns=disputes.COLUMNS,
        ),
        Download(
            "disputes-3.1",
            "Militarized disputes between states, 1816–2010 (version 3.1, the paper's)",
            _COW_TERMS,
            disputes.CITATION,
            "disputes",
            "dyadic MIDs 3.1.csv",
            automatic=False,
        ),
        Download(
            "migration",
            "Migration between US counties, 1995–2000",
            _PUBLIC_DOMAIN,
            migration.CITATION,
            "migration",
            "adj.npz",
            sha256="f60b5fa093ff41e41bfcfb1d9fe7da2cc8de6dc2ae32474d4dd8d07a2143eee7",
        ),
        Download(
            "irs",
            "Yearly migration between US counties, from tax returns",
            _PUBLIC_DOMAIN,
            irs.CITATION,
            "irs",
            irs.PATTERN,
            columns=irs.COLUMNS,
            years=(2011, 2022),
        ),
        Download(
            "refugees",
            "People forced to flee from one country to another, 1962–2025",
            "UNHCR publishes it under CC BY 4.0, which asks you to cite it.",
            refugees.CITATION,
            "refugees",
            "flows.rda",
            sha256="d333f00d52f916341e5e9ce69d632906a40b207f35325c7ed7f4b39a87748aa8",
        ),
        Download(
            "cshapes",
            "Historical borders, 1886–2019 (CShapes 2.0)",
            "CShapes is for non-commercial use, and its authors ask you to cite it.",
            "Schvitz, Girardin, Rüegger, Weidmann, Cederman and Gleditsch (2022). Mapping the "
            "International System, 1886–2019: The CShapes 2.0 Dataset. Journal of Conflict "
            "Resolution 66(1).",
            *CSHAPES_FILE,
            sha256="7bd747182211fe5e0ca3775acbf3583c290ccb14e5c60bda9f0ef4dbb0d7008e",
        ),
    )
}


def download(
    name: str, *, years: Years | None = None, progress: Progress | None = None
) -> list[Path]:
    """Fetch a data set into the cache, and give its files. Sound files that are there stay.

    `years` chooses among the yearly files of `irs`, by default all. `progress` may raise to
    cancel. A file is either whole or absent; those that were finished before a failure stay.
    """
    from .fetching import FetchError, fetch, is_sound

    if name not in DOWNLOADS:
        raise InputError(f"There is no download called {name!r}: use {', '.join(DOWNLOADS)}.")
    entry = DOWNLOADS[name]
    files = _chosen_files(entry, years)
    if not entry.automatic:
        if entry.present():
            return entry.files()
        raise InputError(f"{name} has no address to download it from. {entry.by_hand}.")
    report = progress or (lambda share, words: None)
    paths = []
    for done, file in enumerate(files):

        def advance(share: float, done: int = done, file: str = file) -> None:
            report((done + share) / len(files), f"Downloading {file}")

        path = cache_folder() / entry.folder / file
        if not is_sound(path, entry.sha256, entry.columns):
            try:
                fetch(_address(name, file), path, entry.sha256, entry.columns, advance)
            except FetchError as error:
                raise InputError(
                    f"The download of {file} failed: {error}. {entry.how_to_get(file)}."
                ) from None
        paths.append(path)
    report(1.0, "Downloaded")
    return paths


def _chosen_files(entry: Download, years: Years | None) -> list[str]:
    if entry.years is None:
        if years is not None:
            raise InputError(f"{entry.name} is one file, so there are no years to choose.")
        return [entry.pattern]
    first, last = check_years(entry.years if years is None else years)
    # Later years than those on offer may have been published since.
    if first < entry.years[0] or last >= date.today().year:
        raise InputError(f"{entry.name} has files for {entry.years[0]}–{entry.years[1]}.")
    return [irs.file_name(year) for year in range(first, last + 1)]


def _address(name: str, file: str) -> str:
    address = ADDRESSES[name].format(file=file)
    mirror = os.environ.get("TWOSIDES_MIRROR")
    return mirror.rstrip("/") + urlsplit(address).path if mirror else address

"""The real data that a user may download: what it is, on what terms, and from where."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import IO, cast
from urllib.parse import urlsplit

from twosides.algorithms import InputError

from .._folders import cache_folder, find_files, stamp
from .._maps import metros
from .._maps.deferred import CSHAPES_FILE
from .._model.dataset import Progress
from .._model.ties import Years, check_years
from .._words import counted, printable, span
from . import disputes, figures, irs, migration, refugees
from .by_hand import gather, take
from .storing import Failure, Target

EVERYTHING = "all"

# `{file}` stands for the name of one year's file. A download in parts has each by its name.
ADDRESSES = {
    **metros.ADDRESSES,
    "disputes": "https://correlatesofwar.org/wp-content/uploads/dyadic_mid_4.03_update.zip",
    "disputes-3.1": "https://correlatesofwar.org/data-sets/mids/",
    "migration": "https://raw.githubusercontent.com/SherylHYX/DIGRAC_Directed_Clustering/"
    "a46b6383d6c2594515f7aec17d83fd20047636c0/data/migration_no_norm/adj.npz",
    "irs": "https://www.irs.gov/pub/irs-soi/{file}",
    "refugees": "https://raw.githubusercontent.com/PopulationStatistics/refugees/"
    "0c16a6d0c2f37d8578f9b9e3d1e4459efe850398/data/flows.rda",
    "traits": "https://raw.githubusercontent.com/OpenIntroStat/usdata/"
    "3b9401ee7afab7f2c49323b84166c75bb5f2c667/data/county_complete.rda",
    "cshapes": "https://raw.githubusercontent.com/cran/cshapes/"
    "54840534d9a82cfd01caf1021f85933e701e8318/inst/extdata/cshapes_2_cow.topojson.xz",
}


@dataclass(frozen=True)
class Yearly:
    """How a publisher names one file a year."""

    first: int
    names: Callable[[int], Sequence[str]]  # the one to fetch, then others that are taken by hand
    lag: int  # years after which a file that is missing is no longer just late

    @property
    def years(self) -> Years:
        """The years that can have a file by now. The last few are not published yet."""
        return self.first, date.today().year - 1

    def files(self) -> dict[str, int]:
        """The year of each name."""
        first, last = self.years
        return {name: year for year in range(first, last + 1) for name in self.names(year)}


@dataclass(frozen=True)
class Download:
    """One data set's files. A publisher who replaces files in place gets no hash, but `read`."""

    name: str
    title: str
    terms: str
    citation: str
    folder: str
    pattern: str  # the file's name, or a glob if there are several
    sha256: str | None = None
    read: Callable[[Path], object] | None = None  # raises for a file that cannot be used
    automatic: bool = True
    yearly: Yearly | None = None
    page: str = ""  # where a browser finds the files, if not at their address
    parts: tuple[str, ...] = ()  # the names of its files, if it needs several
    comes_with: tuple[str, ...] = ()  # downloads that are fetched with it, and that it can lack
    _unfit: dict[object, str] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def years(self) -> Years | None:
        return self.yearly.years if self.yearly else None

    @property
    def companions(self) -> list["Download"]:
        return [DOWNLOADS[name] for name in self.comes_with]

    def may_be_late(self, file: str) -> bool:
        yearly = self.yearly
        return yearly is not None and yearly.files()[file] >= date.today().year - yearly.lag

    def version(self) -> object:
        """Changes when one of its files does."""
        return stamp(find_files(self.folder, self.pattern))

    def files(self) -> list[Path]:
        """Its files, with those that a user has put into the cache in any form."""
        self.look()
        return find_files(self.folder, self.pattern)

    def present(self) -> bool:
        """Quick enough for a page to ask, as it unpacks no more files than it needs."""
        return not self.lacking() or any(not self.lacking() for _ in self._gathered(self._unfit))

    def lacking(self) -> list[str]:
        """The names of the files that it needs and does not have."""
        if self.parts:
            return [part for part in self.parts if not find_files(self.folder, part)]
        return [] if find_files(self.folder, self.pattern) else [self.sample]

    def look(self) -> list[str]:
        """Take what a user has put into the cache, and say what is wrong with the rest."""
        unfit: dict[object, str] = {}
        list(self._gathered(unfit))
        return list(unfit.values())

    def target(self, file: str) -> Target:
        return Target(cache_folder() / self.folder / file, self.sha256, self.read)

    def recognise(self, name: str) -> Target | None:
        """The place of one of its files, by a name in lower case."""
        names = self.yearly.files() if self.yearly else self.parts or [self.pattern]
        return next((self.target(own) for own in names if own.lower() == name), None)

    @property
    def sources(self) -> list[str]:
        """The addresses at which a browser gets it."""
        return [self.page or ADDRESSES[key] for key in self.parts or [self.name]]

    @property
    def sample(self) -> str:
        """The name of its file, or of the first."""
        if self.yearly:
            return self.yearly.names(self.yearly.first)[0]
        return self.parts[0] if self.parts else self.pattern

    @property
    def extent(self) -> str:
        return counted(len(self.parts), "file") if self.parts else "one file"

    @property
    def by_hand(self) -> str:
        """Which file to get, from where, and where to put it."""
        return self.how_to_get(self.sample)

    def address(self, file: str) -> str:
        return ADDRESSES[file if self.parts else self.name].format(file=file)

    def how_to_get(self, file: str) -> str:
        address, folder = self.address(file), cache_folder() / self.folder
        if len(lacking := self.lacking()) > 1:
            return f"Get {' and '.join(map(self.address, lacking))} and put them in {folder}"
        if address.endswith(".zip"):
            return f"Get {address} with a browser and put it, as it is, in {folder}"
        what = f'"{file}"' + (" (and other years likewise)" if self.years else "")
        return f"Get {what} from {address} and put it in {folder}"

    def _gathered(self, unfit: dict[object, str]) -> Iterator[Path]:
        return gather(self.folder, self.recognise, unfit)


@dataclass(frozen=True)
class Outcome:
    """The files of one download that are there, and why others are not."""

    entry: Download
    paths: list[Path]
    failures: dict[str, Failure]
    asked_for: bool = True  # or else it only comes with another, and may fail

    @property
    def cause(self) -> str:
        """Empty if nothing failed."""
        if not self.failures:
            return ""
        (file, failure), *others = self.failures.items()
        words = f"The download of {file} failed: {failure}."
        if failure.absent and self.entry.may_be_late(file):
            words += " That year may not be published yet."
        if others and (yearly := self.entry.yearly):
            years = [yearly.files()[name] for name, _ in others]
            unbroken = years[-1] - years[0] == len(years) - 1
            listed = span((years[0], years[-1])) if unbroken else ", ".join(map(str, years))
            words += f" Also missing: {listed}."
        if self.paths and self.entry.yearly:
            words += f" The cache keeps {counted(len(self.paths), 'other year')}."
        return words

    @property
    def problem(self) -> str:
        """The cause, and the way by hand."""
        return self.cause and f"{self.cause} {self.entry.how_to_get(next(iter(self.failures)))}."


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
            read=disputes.check,
        ),
        Download(
            "disputes-3.1",
            "Militarized disputes between states, 1816–2010 (version 3.1, the paper's)",
            _COW_TERMS,
            disputes.CITATION,
            "disputes",
            "dyadic MIDs 3.1.csv",
            read=disputes.check,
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
            comes_with=("metros", "traits"),
        ),
        Download(
            "irs",
            "Yearly migration between US counties, from tax returns",
            _PUBLIC_DOMAIN,
            irs.CITATION,
            "irs",
            irs.PATTERN,
            read=irs.check,
            yearly=Yearly(2011, irs.file_names, lag=5),
            page=irs.PAGE,
            comes_with=("metros", "traits"),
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
            "CShapes is under CC BY-NC-SA 4.0: cite it, use it only non-commercially, and share "
            "it only under the same licence.",
            "Schvitz, Girardin, Rüegger, Weidmann, Cederman and Gleditsch (2022). Mapping the "
            "International System, 1886–2019: The CShapes 2.0 Dataset. Journal of Conflict "
            "Resolution 66(1).",
            *CSHAPES_FILE,
            sha256="7bd747182211fe5e0ca3775acbf3583c290ccb14e5c60bda9f0ef4dbb0d7008e",
        ),
        Download(
            "metros",
            "The counties of each US metro area",
            _PUBLIC_DOMAIN,
            "US Census Bureau, delineation files of core based statistical areas, March 2020 and "
            "July 2023.",
            metros.FOLDER,
            "list1_*.xls*",
            read=metros.read,
            parts=tuple(metros.ADDRESSES),
        ),
        Download(
            "traits",
            "Density, housing, income, degrees and age in each US county",
            "OpenIntro publishes it under the GPL 3.",
            figures.CITATION,
            *figures.FILE,
            sha256="9e2f4706eca864379104d35a74c996c703c03e2e1f9d982f06f3150d6d2ff73d",
        ),
    )
}


def download(
    name: str, *, years: tuple[int, int | None] | None = None, progress: Progress | None = None
) -> list[Path]:
    """Fetch a data set, or `"all"`, into the cache, and give the files. Sound files there stay.

    `years` chooses among the yearly files of `irs`, by default all that are published; a last
    year of None means the latest. `progress` may raise to cancel. A file is either whole or
    absent. One that fails does not stop the others, and is reported at the end.

    What only comes with a data set, as `metros` does with `migration`, is fetched too. Its files
    are not listed, and its failure is no error.
    """
    outcomes = [each for each in download_each(name, years, progress) if each.asked_for]
    if problems := [outcome.problem for outcome in outcomes if outcome.failures]:
        raise InputError("\n".join(problems))
    return [path for outcome in outcomes for path in outcome.paths]


def downloads_in(name: str) -> list[Download]:
    if name == EVERYTHING:
        companions = {other for entry in DOWNLOADS.values() for other in entry.comes_with}
        return [e for e in DOWNLOADS.values() if e.automatic and e.name not in companions]
    if name not in DOWNLOADS:
        names = ", ".join([*DOWNLOADS, EVERYTHING])
        raise InputError(f"There is no download called {name!r}: use {names}.")
    return [DOWNLOADS[name]]


def companions_of(entries: Sequence[Download]) -> list[Download]:
    return list({other.name: other for entry in entries for other in entry.companions}.values())


def download_each(
    name: str, years: tuple[int, int | None] | None, progress: Progress | None
) -> list[Outcome]:
    """As `download`, but it raises only for a bad request, before any server is asked."""
    entries = downloads_in(name)
    if years is not None and not any(entry.years for entry in entries):
        raise InputError(f"{name} is {entries[0].extent}, so there are no years to choose.")
    if not entries[0].automatic:
        if entries[0].present():
            return [Outcome(entries[0], entries[0].files(), {})]
        advice = " ".join([*entries[0].look()[:1], entries[0].by_hand])
        raise InputError(f"{name} has no address to download it from. {advice}.")
    plans = [(entry, _chosen_files(entry, years)) for entry in entries + companions_of(entries)]
    order = [file for _, files in plans for file in files]
    report = progress or (lambda share, words: None)
    outcomes: list[Outcome] = []
    for entry, files in plans:
        asked_for = entry in entries
        if not (asked_for or entry in companions_of([o.entry for o in outcomes if o.paths])):
            continue
        outcome = _fetch_files(
            entry,
            files,
            lambda file, share, words: report((order.index(file) + share) / len(order), words),
        )
        if entry.years and (years is None or years[1] is None):
            _excuse_unpublished(outcome, files)
        outcomes.append(replace(outcome, asked_for=asked_for))
    report(1.0, "Downloaded")
    return outcomes


def take_file(name: str, file: IO[bytes], entries: Sequence[Download]) -> list[Path]:
    """Put in use what a user's file holds of these downloads: a publisher's zip, or its file."""
    shown = printable(name[-200:])

    def wanted(own: str) -> Target | None:
        return next(filter(None, (entry.recognise(own) for entry in entries)), None)

    try:
        paths = list(take(name, file, wanted))
    except Failure as failure:
        raise InputError(f"{shown} cannot be used: {failure}.") from None
    if not paths:
        names = " or ".join(file for entry in entries for file in entry.parts or [entry.sample])
        raise InputError(f"{shown} is not the publisher's file. Give {names}, or a zip with it.")
    return paths


def _chosen_files(entry: Download, years: tuple[int, int | None] | None) -> list[str]:
    if entry.yearly is None:
        return list(entry.parts or [entry.pattern])
    earliest, latest = entry.yearly.years
    if isinstance(years, tuple | list) and len(years) == 2 and years[1] is None:
        first, _ = check_years((years[0], years[0]))
        last = max(first, latest)
    else:
        first, last = check_years((earliest, latest) if years is None else cast(Years, years))
    if first < earliest or last > latest:
        raise InputError(f"{entry.name} has files from {earliest} on, and none yet after {latest}.")
    return [entry.yearly.names(year)[0] for year in range(first, last + 1)]


def _fetch_files(
    entry: Download, files: list[str], report: Callable[[str, float, str], None]
) -> Outcome:
    from .fetching import LONGEST_WAIT, fetch

    entry.look()
    outcome, in_a_row = Outcome(entry, [], {}), 0
    given_up: Failure | None = None
    for file in files:
        target = entry.target(file)
        if target.is_sound():
            outcome.paths.append(target.path)
        elif given_up:
            outcome.failures[file] = given_up
        else:
            try:
                fetch(_mirrored(entry.address(file)), target, partial(report, file))
            except Failure as failure:
                outcome.failures[file] = failure
                in_a_row = 0 if failure.absent else in_a_row + 1
                # Then the fault is not one file's, and each further file would take as long.
                if in_a_row == 2 or (failure.wait or 0) > LONGEST_WAIT:
                    given_up = failure
            else:
                outcome.paths.append(target.path)
                in_a_row = 0
    return outcome


def _excuse_unpublished(outcome: Outcome, files: list[str]) -> None:
    """Recent years that the server lacks, after the last one that it has, are no failure."""
    for file in reversed(files if outcome.paths else []):
        failure = outcome.failures.get(file)
        if not (failure and failure.absent and outcome.entry.may_be_late(file)):
            return
        del outcome.failures[file]


def _mirrored(address: str) -> str:
    mirror = os.environ.get("TWOSIDES_MIRROR")
    return mirror.rstrip("/") + urlsplit(address).path if mirror else address

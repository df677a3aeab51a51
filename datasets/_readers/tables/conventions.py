"""What cannot be inferred from a table: one short entry for each publisher's conventions.

A column is given as a pattern for its name in lower case. The first column that fits is taken.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Convention:
    publisher: str
    marks: tuple[str, ...]  # columns that all its tables have
    source: str = ""
    target: str = ""
    weight: str = ""
    time: str = ""
    back: str = ""  # a second weight, which runs from the target to the source
    names: tuple[str, str] | None = None
    # Patterns for a table's heading: its title, its columns' names and its constant cells.
    inbound: str = ""  # the source reports what comes to it...
    outbound: str = ""  # ...or what leaves it. With neither, the user is asked.
    stocks: str = ""
    missing: tuple[str, ...] = ()
    totals: Mapping[str, str] = field(default_factory=dict)  # cells that mark a row as no tie
    renamed: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""
    partial: bool = False  # it does not name small ties
    overlapping: bool = False  # the values of a category may hold one another
    unlike_sheets: bool = False


CONVENTIONS = (
    Convention(
        "UN Comtrade",
        ("reporter ?(code|iso)", "partner ?(code|iso)", r"primaryvalue|trade value \(us\$\)"),
        weight=r"primaryvalue|trade value \(us\$\)",
        time="refyear|year",
        totals={"partner ?code": "0"},
        renamed={"Other Asia, nes": "Taiwan"},
        unit="US dollars",
    ),
    Convention(
        "Eurostat",
        ("geo", "citizen|c_birth|c_resid|partner", "freq"),
        source="geo",
        target="citizen|c_birth|c_resid|partner",
        weight="obs_value",
        time="time_period",
        inbound=r"migr_|nrg_ti|\b(citizen|c_birth|c_resid|sex|imports?)\b",
        outbound="migr_emi",
        stocks=r"migr_(pop|resvalid|reslong)|cens_|lfs"
        r"|^(?!.*(estat:|asyl|applicant|agedef|decision|reason)).*\b(citizen|c_birth)\b",
        overlapping=True,
    ),
    Convention("BACI", tuple("tijkv"), source="i", target="j", weight="v", time="t"),
    Convention(
        "the Correlates of War project's trade data",
        ("ccode1", "ccode2", "flow1", "flow2"),
        source="ccode1",
        target="ccode2",
        weight="flow2",
        back="flow1",
        names=("importer1", "importer2"),
        missing=("-9",),
    ),
    Convention(
        "the IRS",
        ("origin .*state code.*", "destination .*state code.*", "number of returns"),
        weight="number of (exemptions|individuals)",
        totals={".*state code.*": "5[789]|9[678]", ".*county code.*": "0+"},
        missing=("-1",),
        unit="people",
        partial=True,
        unlike_sheets=True,
    ),
    Convention("UNHCR", (".*asylum.*", ".*origin.*", "refugees.*"), unit="people", stocks="."),
    Convention("UN DESA", (".*destination", "other south"), unit="people", stocks="."),
    Convention("the Census Bureau", ("current residence in",), unit="people"),
)

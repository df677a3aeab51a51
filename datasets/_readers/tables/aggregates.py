"""Nodes that are sums of other nodes: totals, the world, regions and unions."""

import re

import numpy as np
import pandas as pd

from ..._maps.recognition import is_place, state_named
from ..._maps.spellings import country_named
from ..._model.names import fold
from ..network import Mask, Network
from ..reading import Reading, listed
from .vocabulary import is_total

_LAND = (
    "africa|asia|europe|oceania|americas|antarctica|caribbean|melanesia|polynesia|micronesia"
    "|middle east|pacific"
)
_PART = "north|south|east|west|central|middle|latin|sub saharan|northern|southern|eastern|western"
_REGION = re.compile(
    rf"(((and|the|{_PART}) )*({_LAND}|(?<= )america)\b ?)+(excluding .*|ida .*)?"
    r"|.*\b(countries|regions|groups?|developing|income|economies|world)\b.*"
    r"|australia (and )?new zealand|w00|wld|oecd( .*)?|efta|asean|g7|g20"
    r"|(extra|intra|ext|int|non) ?eu.*|neu\d\d.*|others?( (south|north))?|rest of .*"
)
_UNION = re.compile(r"(eu|ea) ?(\d\d.*)?|european union.*|euro area.*|eurozone")
_OF_STATES = re.compile(
    r"united states\d?|us|total.*|abroad .+|(northeast|midwest|south|west)( region)?"
    r"|new england|mountain|pacific|(middle|south) atlantic|(east|west) (north|south) central"
)
_MEMBERS = {"DEU", "FRA", "ITA", "ESP", "NLD", "BEL", "AUT"}
_MOST_NODES = 2_000  # more are not countries
_MOST_ROWS = 1_000_000  # in more, a total is found only by its name


def aggregate_rows(reading: Reading, network: Network, good: Mask) -> Mask:
    """The rows at such a node. A region counts as one only beside countries at the same end."""
    found, left_out = np.zeros(len(good), bool), []
    if reading.options.get("keep_totals"):
        return found
    names = network.names or network.ids
    regions, countries = _regions(network) if len(names) <= _MOST_NODES else (None, None)
    for end, other in (network.source, network.target), (network.target, network.source):
        nodes = []
        if regions is not None and countries is not None and countries[end[good]].any():
            nodes = np.intersect1d(np.flatnonzero(regions), end[good]).tolist()
        rest = good & ~found & ~np.isin(end, nodes) if len(good) <= _MOST_ROWS else None
        if rest is not None and rest.any():
            nodes += _sum_of_others(end[rest], other[rest], np.nan_to_num(network.weight[rest]))
        if nodes:
            found |= good & np.isin(end, nodes)
            left_out += [names[node] for node in nodes]
    if left_out:
        reading.choose("keep_totals", False)
        named = listed(list(dict.fromkeys(left_out)))
        reading.note(f"Left out the totals, regions and remainders {named}.")
    return found


def no_flows(reading: Reading, matrix: pd.DataFrame) -> list[list[str]]:
    """The labels of a matrix's rows, and of its columns, whose cells are no node's ties."""
    matrix = matrix.groupby(level=0, sort=False).sum().T.groupby(level=0, sort=False).sum().T
    found = _no_flows(matrix), _no_flows(matrix.T)
    shared = {*matrix.index} & {*matrix.columns} - {""}
    sides = [
        [n for n in own if n not in shared or n in other] for own, other in (found, found[::-1])
    ]
    named = list(dict.fromkeys(name or "no name" for name in sides[1] + sides[0]))
    if not named or reading.choose("keep_totals", False):
        return [[], []]
    reading.note(f"Left out the matrix's totals, and figures that are no flows: {listed(named)}.")
    return sides


def _no_flows(matrix: pd.DataFrame) -> list[str]:
    """Rows that add up others, dwarf them all as stayers do, or are balances or rates."""
    names, total = matrix.index.to_numpy(), matrix.index.map(is_total).to_numpy(bool)
    shared = matrix.index.isin(matrix.columns) & (names != "") & ~total
    square = shared.sum() > 2
    partners = names[shared] if square else matrix.columns.to_numpy()
    lines, own = matrix[partners].to_numpy(), np.equal.outer(names, partners)
    body, sizes, kept = (lines * ~own)[shared], abs(lines).sum(axis=1), np.ones(len(names), bool)
    for at in np.argsort(sizes, kind="stable")[-2 - 10**7 // (lines.size + 1) :]:
        line, parts = lines[at], kept & ~total & (sizes > 0) & (names != names[at])
        rest = (lines * ~own)[parts & (shared | (sizes < sizes[at]))].sum(axis=0)
        signs = [total[at] and (names[at] not in matrix.columns or (line >= 0.9 * rest).all())]
        # The rows just above or below it. Few different figures may add up by chance.
        runs = np.cumsum(lines * parts[:, None], axis=0)
        runs, length = np.insert(runs, 0, 0, axis=0), np.insert(np.cumsum(parts), 0, 0)
        runs, length = abs(runs - runs[at]), abs(length - length[at])
        whole = (length == parts.sum()) & (at == len(names) - 1 or len({*line}) > 2)
        telling = (length > 1) & (whole | (square and len({*line}) > 3))
        signs += [(np.isclose(runs[telling], line, rtol=0.002) | own[at]).all(axis=1).any()]
        if square and not shared[at] and not is_place(names[at]) and body.any():
            signs += [np.allclose(line, body.sum(axis=axis)) for axis in (0, 1)]
            signs += [(line >= rest).mean() >= 0.9 and line.sum() > 3 * rest.sum()]
            signs += [line.min() < 0 <= body.min(), (line % 1).all() and not (body % 1).any()]
        kept[at] = not any(signs)
    return list(names[~kept])


def _regions(network: Network) -> tuple[Mask, Mask]:
    names = network.names or network.ids
    states = np.array([state_named(name) is not None for name in names])
    divisions = np.array([bool(_OF_STATES.fullmatch(fold(name))) for name in names])
    if states.sum() >= max(3, 0.8 * (~divisions).sum()) and max(map(len, names)) > 2:
        return divisions, states
    sites = [country_named(n) or country_named(i) for n, i in zip(names, network.ids, strict=True)]
    keys = [site.key for site in sites if site]
    united = not _MEMBERS.isdisjoint(keys)
    regions = np.zeros(len(names), bool)
    for at, (name, node, site) in enumerate(zip(names, network.ids, sites, strict=True)):
        texts = [fold(text).replace("-", " ").rstrip("*") for text in (name, node)]
        # Micronesia is a region only beside the country's longer name.
        if site is None or (texts[0] == "micronesia" and keys.count(site.key) > 1):
            regions[at] = any(
                is_total(text) or _REGION.fullmatch(text) or (united and _UNION.fullmatch(text))
                for text in texts
            )
    countries = np.array([site is not None for site in sites]) & ~regions
    geographic = countries.sum() >= max(2, 0.6 * (~regions).sum())
    return regions & geographic, countries


def _sum_of_others(end: np.ndarray, other: np.ndarray, weight: np.ndarray) -> list[int]:
    """The node, if any, whose tie with each partner is the sum of that partner's other ties."""
    node = int(np.bincount(end, weight).argmax())
    own = end == node
    mine, theirs = (np.bincount(other, weight * rows) for rows in (own, ~own))
    parted = np.bincount(other, ~own & (weight > 0)) >= 2
    adds_up = np.isclose(mine, theirs, rtol=0.005)[parted]
    return [node] if len(adds_up) >= 4 and adds_up.all() and len(np.unique(mine)) > 3 else []

"""From a network as a file has it to a data set: signs, direction, and notes on what is merged."""

import numpy as np

from .._maps.deferred import AsNetwork
from .._model.dataset import Dataset, Wording
from .._model.ties import Ties
from .._words import counted
from .direction import count_edges, settle_direction
from .network import Network
from .options import Unsettled
from .reading import Reading
from .tables import vocabulary


def assemble(reading: Reading, network: Network) -> Dataset:
    if not reading.first_rows:
        ends = zip(network.source[:8], network.target[:8], network.weight[:8], strict=True)
        rows = ([network.ids[a], network.ids[b], f"{weight:.12g}"] for a, b, weight in ends)
        reading.show(["source", "target", "weight"], rows)
    reading.report(0.85, "Looking for repeated edges")
    _settle_signs(reading, network)
    real = (network.source != network.target) & (network.weight != 0)
    if not real.any():
        but = ", apart from self-loops and weights of zero" if len(real) else ""
        raise reading.refusal(f"has no edges{but}")
    directed = settle_direction(reading, network)
    _note_merges(reading, network, directed)
    wording = _wording(network, directed)
    over_years = _over_years(reading, network, wording.stocks)
    return Dataset(
        name=reading.name,
        title=reading.name,
        ids=network.ids,
        names=network.names or network.ids,
        directed=directed,
        _ties=_ties(network),
        _aliases=network.aliases,
        _draw_map=AsNetwork(),
        weightings=("gross", "net", "relative") if directed else ("gross",),
        notes=tuple(reading.notes),
        _wording=wording,
        _over_years=over_years,
    )


def _settle_signs(reading: Reading, network: Network) -> None:
    weight = network.weight
    negative = int((weight < 0).sum())
    if not negative:
        if reading.options.get("signs") == "negative":
            raise Unsettled(
                f"{reading.name} has no negative weight", "signs", "leave out --signs", []
            )
        return
    signs = reading.choose("signs")
    if signs is None:
        row, names = int((weight < 0).argmax()), network.names or network.ids
        ends = f"{names[network.source[row]][:40]} and {names[network.target[row]][:40]}"
        raise Unsettled(
            f"{reading.name} has {counted(negative, 'negative weight')}, "
            f"such as {weight[row]:g} between {ends}",
            "signs",
            "use the negative ties (who opposes whom) with --signs negative, "
            "or the positive ones with --signs positive",
        )
    if signs == "both":
        reading.note(f"{counted(negative, 'negative weight')} count by their size.")
    else:
        other = weight > 0 if signs == "negative" else weight < 0
        left = counted(int(other.sum()), "other weight")
        reading.note(f"Used the {signs} ties, by their size, and left out {left}.")
        network.take(~other)
    network.weight = np.abs(network.weight)


def _note_merges(reading: Reading, network: Network, directed: bool) -> None:
    loop = network.source == network.target
    loops, zeros = int(loop.sum()), int(((network.weight == 0) & ~loop).sum())
    if loops:
        reading.note(f"Left out {counted(loops, 'self-loop')}.")
    if zeros:
        reading.note(f"Left out {counted(zeros, 'edge')} of weight zero.")
    rows, edges = len(loop) - loops - zeros, count_edges(network, directed)
    if rows > edges:
        either = "" if directed else ", either way round"
        reading.note(f"Summed repeated edges{either}: {rows:,} became {edges:,}.")


def _wording(network: Network, directed: bool) -> Wording:
    kind = "migration" if directed and network.unit in vocabulary.MOVERS else "ties"
    unit, stocks = network.unit or "weight", network.stocks and directed
    return Wording(kind, unit=unit, partial=network.partial, stocks=stocks)  # type: ignore[arg-type]


def _over_years(reading: Reading, network: Network, stocks: bool) -> str:
    if network.year is None or network.spells is not None:
        return "sum"
    way = str(reading.choose("over_years", "last" if stocks and reading.uploaded else "sum"))
    if stocks and way == "sum" and np.ptp(network.year):
        reading.note(
            "These look like stocks, and a sum over several years counts the same people again. "
            "--over-years takes last or mean; the explorer and `explain` take the last year."
        )
    elif way != "sum":
        taken = "its last year" if way == "last" else "the mean of its years"
        reading.note(f"A window of several years gives {taken}.")
    return way


def _ties(network: Network) -> Ties:
    """An edge with a lifetime has a row for each spell."""
    if network.spells is None:
        return Ties(network.source, network.target, network.weight, network.year)
    rows = np.repeat(np.arange(len(network.spells)), [len(own) for own in network.spells])
    first, last = np.concatenate(list(network.spells)).T
    before = np.where(np.diff(rows, prepend=-1), -1, np.roll(last, 1))
    ends = network.source[rows], network.target[rows]
    return Ties(*ends, network.weight[rows], first, spell=(last, before))

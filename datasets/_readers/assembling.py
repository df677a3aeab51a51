"""From a network as a file has it to a data set: signs, direction, and notes on what is merged."""

import numpy as np
from scipy import sparse

from .._maps.deferred import AsNetwork
from .._model.dataset import Dataset, Ties, Wording
from .._words import counted
from .network import Network
from .options import Unsettled
from .reading import Reading
from .tables import vocabulary

_BLOCK = 1 << 15  # rows, whose working arrays stay in the cache
_MOVERS = {"people", "persons", "migrants", "movers", "households", "refugees"}


def assemble(reading: Reading, network: Network) -> Dataset:
    if not reading.first_rows:
        ends = zip(network.source[:8], network.target[:8], network.weight[:8], strict=True)
        rows = ([network.ids[a], network.ids[b], f"{weight:.12g}"] for a, b, weight in ends)
        reading.show(["source", "target", "weight"], rows)
    reading.report(0.85, "Looking for repeated edges")
    _settle_signs(reading, network)
    real = (network.source != network.target) & (network.weight != 0)
    if not real.any():
        but = ", apart from self-loops and weights of zero" * bool(len(real))
        raise reading.refusal(f"has no edges{but}")
    directed = _settle_direction(reading, network)
    _note_merges(reading, network, directed)
    return Dataset(
        name=reading.name,
        title=reading.name,
        ids=network.ids,
        names=network.names or network.ids,
        directed=directed,
        _ties=Ties(network.source, network.target, network.weight, network.year),
        _draw_map=AsNetwork(),
        weightings=("gross", "net", "relative") if directed else ("gross",),
        notes=tuple(reading.notes),
        _wording=_wording(network, directed),
    )


def _settle_signs(reading: Reading, network: Network) -> None:
    weight = network.weight
    negative = int((weight < 0).sum())
    if not negative:
        if reading.options.get("signs") == "negative":
            raise Unsettled(f"{reading.name} has no negative weight", "signs", "leave out --signs")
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


def _settle_direction(reading: Reading, network: Network) -> bool:
    """The direction, with the edges made to suit it."""
    symmetric = network.matrix and _is_symmetric(network)
    guess, why = _guess_direction(network, symmetric)
    directed = bool(reading.choose("directed", guess))
    reading.assume("directed", f"Read as {'directed' if directed else 'undirected'}, {why}.")
    if not directed and symmetric:
        network.take(network.source <= network.target)
    elif not directed and network.directed:
        reading.note("The file's edges have a direction, which is ignored.")
    elif directed and network.mutual is not None and network.mutual.any():
        back = np.flatnonzero(network.mutual & (network.source != network.target))
        count, source, target = len(network.weight), network.source, network.target
        network.take(np.concatenate([np.arange(count), back]))
        network.source[count:], network.target[count:] = target[back], source[back]
        reading.note(f"Took {counted(len(back), 'edge')} with no direction to run both ways.")
    return directed


def _guess_direction(network: Network, symmetric: bool) -> tuple[bool, str]:
    if network.directed is not None:
        return network.directed, "as the file says"
    if symmetric:
        return False, "since the matrix is symmetric"
    if network.hint is not None:
        if not network.column_names:
            return network.hint, "since it ties two kinds of node"
        names = " and ".join(map(repr, network.column_names))
        return network.hint, f"since the columns are {names}"
    source, target = network.source, network.target
    if network.matrix:
        one_sided = (source <= target).all() or (source >= target).all()
        if one_sided and _fills_triangle(network):
            return False, "since only one half of the matrix is filled"
        return True, "since the matrix is not symmetric"
    if _distinct(network, True) == _distinct(network, False):
        return False, "since the file does not say, and no pair stands both ways round"
    if _is_symmetric(network):
        return False, "since every pair stands both ways round with one weight"
    return True, "since the file does not say, and only some pairs stand both ways round alike"


def _fills_triangle(network: Network) -> bool:
    """Rows and columns of two kinds of node lie in one half too."""
    return bool(np.isin(network.source, network.target).any())


def _is_symmetric(network: Network) -> bool:
    shape = len(network.ids), len(network.ids)
    matrix = sparse.csr_array((network.weight, (network.source, network.target)), shape=shape)
    matrix.eliminate_zeros()
    mirror = matrix.T.tocsr()
    return (
        np.array_equal(matrix.indptr, mirror.indptr)
        and np.array_equal(matrix.indices, mirror.indices)
        and np.allclose(matrix.data, mirror.data, rtol=1e-9, atol=0)
    )


def _distinct(network: Network, directed: bool) -> int:
    """The number of edges, once repeats are summed and loops and zeros are gone."""
    keys = np.empty(len(network.weight), np.int64)
    for first in range(0, len(keys), _BLOCK):
        rows = slice(first, first + _BLOCK)
        source, target = network.source[rows], network.target[rows]
        if not directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        real = (source != target) & (network.weight[rows] != 0)
        keys[rows] = np.where(real, source.astype(np.int64) << 32 | target, -1)
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(keys[0] >= 0)


def _note_merges(reading: Reading, network: Network, directed: bool) -> None:
    loop = network.source == network.target
    loops, zeros = int(loop.sum()), int(((network.weight == 0) & ~loop).sum())
    if loops:
        reading.note(f"Left out {counted(loops, 'self-loop')}.")
    if zeros:
        reading.note(f"Left out {counted(zeros, 'edge')} of weight zero.")
    rows, edges = len(loop) - loops - zeros, _distinct(network, directed)
    if rows > edges:
        either = "" if directed else ", either way round"
        reading.note(f"Summed repeated edges{either}: {rows:,} became {edges:,}.")


def _wording(network: Network, directed: bool) -> Wording:
    unit = next((w for w in vocabulary.words(network.weight_name) if w in vocabulary.UNITS), None)
    kind = "migration" if directed and unit in _MOVERS else "ties"
    return Wording(kind=kind, unit=unit or "weight")  # type: ignore[arg-type]

"""METIS graphs: the counts, and then each node's neighbours on a line of its own."""

import re

import numpy as np
from scipy import sparse

from ..network import Network
from ..reading import Reading

_COUNTS = re.compile(
    rb"(?:%[^\n]*+\n)*+ *(\d{1,9})[ \t]+(\d{1,10})"
    rb"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*\n"
)


def read(reading: Reading, data: bytes) -> Network | None:
    """None unless the counts hold and each edge stands both ways: it could be a list of edges."""
    if not (counts := _COUNTS.match(data)) or reading.options.keys() & {"separator", "header_row"}:
        return None
    nodes, edges, kinds = int(counts[1]), int(counts[2]), (counts[3] or b"").zfill(3)
    found = _edges(data, counts.end(), nodes, kinds, int(counts[4] or 1))
    if found is None or len(found[0]) != 2 * edges or not edges:
        if reading.name.lower().endswith((".graph", ".metis")):
            raise reading.refusal(
                f"is cut off or damaged: as METIS it declares {nodes:,} nodes and {edges:,} "
                "edges, each of which must stand on the lines of both its ends"
            )
        return None
    source, target, weight = (column[found[0] < found[1]] for column in found)
    reading.note("Read as METIS: each line after the counts lists the neighbours of one node.")
    ids = list(map(str, range(1, nodes + 1)))
    return Network(ids, source, target, weight, directed=False)


def _edges(
    data: bytes, start: int, nodes: int, kinds: bytes, node_weights: int
) -> tuple[np.ndarray, ...] | None:
    if not nodes - 1 <= data.count(b"\n", start) <= nodes + 50 + data.count(b"%", start):
        return None
    lines = [line for line in data[start:].split(b"\n") if not line.startswith(b"%")]
    if len(lines) < nodes or any(map(bytes.strip, lines[nodes:])):
        return None
    sized, heavy, weighted = (digit == ord("1") for digit in kinds)
    rows = [line.split()[sized + heavy * node_weights :] for line in lines[:nodes]]
    try:
        cells = np.array([cell for row in rows for cell in row], float).reshape(-1, 1 + weighted)
        source = np.repeat(np.arange(nodes, dtype=np.int32), [len(r) >> weighted for r in rows])
        target = cells[:, 0].clip(0, nodes + 1).astype(np.int32) - 1
        weight = cells[:, 1].copy() if weighted else np.ones(len(cells))
        matrix = sparse.csr_array((weight, (source, target)), shape=(nodes, nodes))
    except ValueError:
        return None
    return None if (matrix != matrix.T).nnz else (source, target, weight)

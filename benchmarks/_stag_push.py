"""Time STAG's push for each seed on standard input. This runs in STAG's own environment."""

import sys
import time

import stag.cluster
import stag.graph
from scipy import sparse


def main(path: str, alpha: float, epsilon: float) -> None:
    matrix = sparse.csc_matrix(sparse.load_npz(path))
    graph = stag.graph.Graph(matrix)
    for line in sys.stdin:
        seed = sparse.csc_matrix(([1.0], ([int(line)], [0])), shape=(matrix.shape[0], 1))
        start = time.process_time()
        mass, _ = stag.cluster.approximate_pagerank(graph, seed, alpha, epsilon)
        seconds = time.process_time() - start
        print(seconds, mass.to_scipy()[int(line), 0], flush=True)


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))

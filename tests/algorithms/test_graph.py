import pickle
import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

from twosides.algorithms import Graph, InputError, find_pair

TRIANGLE = np.array([[7, 2, 1], [2, 0, 0], [1, 0, 0]])


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        np.ndarray.tolist,
        sparse.csr_array,
        sparse.csr_matrix,
        sparse.csc_array,
        sparse.coo_array,
        sparse.lil_array,
        sparse.dok_array,
        sparse.dia_array,
        lambda matrix: matrix.astype(np.float16),
    ],
)
def test_every_form_of_matrix_gives_the_same_graph_without_its_diagonal(form):
    graph = Graph.from_scipy(form(TRIANGLE))
    assert (graph.nodes, graph.edges, graph.total_weight, graph.volume) == (3, 2, 3, 6)
    assert graph.to_scipy().toarray().tolist() == [[0, 2, 1], [2, 0, 0], [1, 0, 0]]


def test_directed_degrees_follow_row_to_column():
    graph = Graph.from_scipy([[0, 2, 1], [0, 0, 4], [0, 0, 0]], directed=True)
    assert (graph.edges, graph.total_weight, graph.volume) == (3, 7, 14)
    assert graph._out_degree.tolist() == [3, 4, 0]
    assert graph._in_degree.tolist() == [0, 2, 5]
    assert (graph._in.toarray() == graph._out.toarray().T).all()
    assert np.shares_memory(graph._in.data, graph._cover.weights)


def test_repeated_entries_are_summed_without_overflow():
    entries = sparse.coo_array((np.uint8([200, 200]), ([0, 0], [1, 1])), shape=(2, 2))
    assert Graph.from_scipy(entries, directed=True).total_weight == 400


def test_the_graph_and_the_users_matrix_are_independent():
    matrix = sparse.csr_array(TRIANGLE.astype(float))
    graph = Graph.from_scipy(matrix)
    assert (matrix.toarray() == TRIANGLE).all()
    matrix.data[:] = 9
    assert graph.to_scipy().sum() == 6


def test_rounding_does_not_make_a_matrix_asymmetric():
    matrix = Graph.from_scipy([[0, 0.1 + 0.2], [0.3, 0]]).to_scipy()
    assert matrix[0, 1] == matrix[1, 0]


@pytest.mark.parametrize(
    ("matrix", "options", "cause"),
    [
        ([[0, 1], [0, 0]], {}, "not symmetric"),
        ([[0, 1e-20], [2e-20, 0]], {}, "not symmetric"),
        ([[0, np.nan], [np.nan, 0]], {}, "NaN"),
        ([[0, np.inf], [np.inf, 0]], {}, "infinite"),
        ([[0, -1], [-1, 0]], {}, "negative"),
        ([[0, 1e308], [1e308, 0]], {}, "too large"),
        ([[0, 1e-320], [1e-320, 0]], {}, "too small"),
        ([[0, 1j], [1j, 0]], {}, "real numbers"),
        ([["a", "b"], ["c", "d"]], {}, "real numbers"),
        ([[0, 1, 1], [1, 0, 1]], {}, "square"),
        ([[0, 1], [1]], {}, "square"),
        (None, {}, "square"),
        (TRIANGLE, {"labels": ["a", "b"]}, "2 labels for 3 nodes"),
        (TRIANGLE, {"names": ["a"]}, "1 names for 3 nodes"),
        (TRIANGLE, {"labels": ["a", "b", "a"]}, "'a' is given to more than one"),
        (TRIANGLE, {"labels": [[], [], []]}, "hashable"),
    ],
)
def test_bad_input_names_its_cause(matrix, options, cause):
    with pytest.raises(InputError, match=cause):
        Graph.from_scipy(matrix, **options)


def test_labels_are_found_whatever_holds_them():
    plain = Graph.from_scipy(TRIANGLE)
    assert plain.index(np.int64(2)) == 2
    assert not any(label in plain for label in (-1, 3, "1", 0.5, [], None))
    named = Graph.from_scipy(TRIANGLE, labels=np.array(["a", "b", "c"]))
    assert named.index("c") == 2
    assert type(named.labels[0]) is str
    with pytest.raises(InputError, match="no node 'd'"):
        named.index("d")


@pytest.mark.parametrize("nodes", [0, 3])
@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_may_have_no_edges(nodes, directed):
    graph = Graph.from_scipy(np.zeros((nodes, nodes)), directed)
    assert (graph.nodes, graph.edges, graph.volume) == (nodes, 0, 0)


@pytest.mark.parametrize("directed", [False, True])
def test_pickling_leaves_the_scratch_arrays_behind(random_graph, directed):
    graph = random_graph(1, 40, directed)
    size = len(pickle.dumps(graph))
    pair = find_pair(graph, 0)
    assert len(pickle.dumps(graph)) == size

    # Dask hands a worker the arrays as read-only buffers.
    buffers = []
    head = pickle.dumps(graph, protocol=5, buffer_callback=buffers.append)
    assert find_pair(pickle.loads(head, buffers=map(bytes, buffers)), 0) == pair


def test_the_package_loads_nothing_heavy():
    code = "import sys, twosides.algorithms; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "twosides.algorithms" in loaded
    assert not {"pandas", "panel", "bokeh", "scipy.optimize"} & set(loaded)

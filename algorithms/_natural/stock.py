"""The shuffled and redrawn graphs of the few graphs that were assessed last."""

import copy
import threading
from weakref import WeakKeyDictionary

import numpy as np

from .._checks import check_rng, rng_parameter
from .._graph import Graph
from .shuffles import redrawn, shuffled

SHUFFLES, REDRAWS = 19, 10
_MOST_STOCKS = 8
_MOST_SIZE = 10_000_000  # edges and nodes in all stocks, but the latest stays whatever its size


class Stock:
    """The shuffles of one graph and then its redraws, as far as they are made.

    It holds no reference to that graph, or the two would keep each other alive.
    """

    def __init__(self, key: int | None, generator: np.random.Generator) -> None:
        self.key = key
        self.graphs: list[Graph] = []
        self._generator = generator
        self._lock = threading.Lock()

    def make(self, graph: Graph, index: int) -> None:
        """Make the next graph, unless another thread has made the one of this index."""
        with self._lock:
            if index < len(self.graphs):
                return
            # An interrupted draw must not change the graphs that a kept stock goes on to make.
            generator = self._generator if self.key is None else copy.deepcopy(self._generator)
            made = (shuffled if index < SHUFFLES else redrawn)(graph, generator)
            self.graphs, self._generator = [*self.graphs, made], generator
        _trim()


_stocks: WeakKeyDictionary[Graph, Stock] = WeakKeyDictionary()  # the latest last
_stocks_lock = threading.Lock()


def stock_of(graph: Graph, rng: int | np.random.Generator | None) -> Stock:
    """The graph's stock for this `rng`. It is kept only for a whole number."""
    stock = Stock(rng_parameter(rng), check_rng(rng))
    if stock.key is not None:
        with _stocks_lock:
            kept = _stocks.pop(graph, stock)
            _stocks[graph] = stock = kept if kept.key == stock.key else stock
    return stock


def is_full(graph: Graph, key: int) -> bool:
    with _stocks_lock:
        stock = _stocks.get(graph)
    return stock is not None and stock.key == key and len(stock.graphs) == SHUFFLES + REDRAWS


def _trim() -> None:
    with _stocks_lock:
        size = 0
        for age, (graph, stock) in enumerate(reversed(list(_stocks.items()))):
            size += sum(one.edges + one.nodes for one in stock.graphs)
            if age and (age >= _MOST_STOCKS or size > _MOST_SIZE):
                del _stocks[graph]

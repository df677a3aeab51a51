"""The shuffled and redrawn graphs of the graphs that were assessed last."""

import copy
import threading

import numpy as np

from .._budget import Cache
from .._checks import check_rng, rng_parameter
from .._graph import Graph
from .shuffles import redrawn, shuffled

SHUFFLES, REDRAWS = 19, 10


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
            made._workshop = graph._workshop
            self.graphs, self._generator = [*self.graphs, made], generator
            if self.key is not None:
                _STOCKS.put(graph, self.key, self)


_STOCKS: Cache[Stock] = Cache()


def stock_of(graph: Graph, rng: int | np.random.Generator | None) -> Stock:
    """The graph's stock for this `rng`. It is kept only for a whole number."""
    stock = Stock(rng_parameter(rng), check_rng(rng))
    return stock if stock.key is None else _STOCKS.get(graph, stock.key, lambda: stock)


def is_full(graph: Graph, key: int) -> bool:
    stock = _STOCKS.find(graph, key)
    return stock is not None and len(stock.graphs) == SHUFFLES + REDRAWS

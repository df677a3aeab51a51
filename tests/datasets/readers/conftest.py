import pytest

from twosides.algorithms import InputError
from twosides.datasets import load


@pytest.fixture
def opened(tmp_path):
    """Saves text or bytes under a name, and opens the file."""

    def open_saved(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **options)

    return open_saved


@pytest.fixture
def refused(opened):
    """The message with which a file is refused."""

    def message(content, name="data.csv", **options):
        with pytest.raises(InputError) as caught:
            opened(content, name, **options)
        return str(caught.value)

    return message


@pytest.fixture
def edges():
    """A data set's weights by the names of their ends. An undirected edge has them in order."""

    def weights(dataset, years=None, by="names"):
        graph = dataset.graph(years)
        names = [dataset._naming.plain(node) if by == "names" else node for node in graph.labels]
        cells = graph.to_scipy().todok().items()
        return {
            (names[a], names[b]): float(weight)
            for (a, b), weight in cells
            if graph.directed or names[a] < names[b]
        }

    return weights

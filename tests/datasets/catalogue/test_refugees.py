import pandas as pd
import pytest
import rdata

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._catalogue import refugees


def test_the_published_counts(real_data):
    data = load("refugees")
    graph = data.graph()
    assert (graph.nodes, graph.edges, graph.total_weight) == (215, 8588, 113_538_076)
    assert (data.years, data.directed, data.weightings[0]) == ((1962, 2025), True, "gross")
    assert data.resolve("Tibet") == "TIB"
    assert not {"STA", "UKN"} & set(data.ids)


def test_the_file_is_converted_once_and_blanks_are_none(no_data, monkeypatch):
    rows = [(2020.0, "SYR", "TUR", 5.0, None), (2021.0, "STA", "TUR", 7.0, 1.0)]
    flows = pd.DataFrame(rows, columns=["year", "coo_iso", "coa_iso", "refugees", "oip"])
    flows = flows.astype({"coo_iso": object, "coa_iso": object})
    path = no_data / "refugees" / "flows.rda"
    path.parent.mkdir(parents=True)
    rdata.write_rda(path, {"flows": flows.assign(asylum_seekers=2.0, refugee_like=0.0)})
    data = refugees.load(path)
    assert data.graph().total_weight == 7
    assert "Left out 10 people" in data.notes[-1]
    monkeypatch.delattr(rdata, "read_rda")
    assert refugees.load(path).graph().total_weight == 7
    path.write_text("not R")
    with pytest.raises(InputError, match="not UNHCR's table"):
        load("refugees")

import numpy as np
import pandas as pd
import pytest
import rdata

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._catalogue import refugees
from twosides.datasets._catalogue.r_table import read_table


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
    monkeypatch.setattr(refugees, "read_table", lambda *_: 1 / 0)
    assert refugees.load(path).graph().total_weight == 7
    path.write_text("not R")
    with pytest.raises(InputError, match="not UNHCR's table"):
        load("refugees")


@pytest.mark.parametrize(
    ("compression", "form", "kind", "plain"),
    [
        ("bzip2", "xdr", object, True),
        ("xz", "xdr", object, True),
        (None, "xdr", object, True),
        ("gzip", "xdr", "category", False),
        ("gzip", "ascii", object, False),
    ],
)
def test_a_table_reads_as_it_was_saved(tmp_path, monkeypatch, compression, form, kind, plain):
    table = pd.DataFrame(
        {
            "name": pd.Series(["Côte d’Ivoire", "", None], dtype=object),
            "code": pd.Series(["CIV", None if kind is object else "", "NA"], dtype=object).astype(
                kind
            ),
            "whole": pd.array([-1, None, 3], "Int32"),
            "real": [0.5, 2.0, None],
        }
    ).set_axis(pd.Index(["a", "b", "c"], dtype=object))
    path = tmp_path / "saved.rda"
    saved = {"before": table[["real"]], "table": table}
    rdata.write_rda(path, saved, file_format=form, compression=compression)
    if plain:
        monkeypatch.delattr(rdata, "read_rda")
    read = read_table(path, "table", ["code"], ["whole", "real"])
    np.testing.assert_equal(
        read, {"code": ["CIV", "", "NA"], "whole": [-1, np.nan, 3], "real": [0.5, 2, np.nan]}
    )

"""A user's program, as written against this release. It must not be changed."""

import contextlib
import io
import json
from importlib.metadata import entry_points

import pandas as pd

from twosides.algorithms import Graph, evo_cut_directed, find_pair, loc_bipart_dc, ratio
from twosides.datasets import build_atlas, load
from twosides.explorer import Explorer


def told(pair):
    return [list(pair.left), list(pair.right), round(pair.ratio, 9), pair.target_met, pair.method]


def command(*arguments):
    (script,) = entry_points(group="console_scripts", name="twosides")
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert script.load()([*arguments, "--json"]) == 0
    return json.loads(out.getvalue())


def results():
    wars = load("wars")
    graph, peru = wars.graph(years=(1850, 1950)), wars.resolve("Peru")
    rows = {"from": ["Peru", "Chile", "Peru"], "to": ["Chile", "Brazil", "Brazil"], "t": [3, 4, 1]}
    trade = load(pd.DataFrame(rows), weight_column="t", directed=True).graph(weighting="net")
    square = Graph.from_scipy([[0, 3, 0, 1], [3, 0, 1, 0], [0, 1, 0, 3], [1, 0, 3, 0]])
    explorer = Explorer("wars", seed="Japan", years=(1941, 1945), target=0.3)
    found = command("find", "wars", "--seed=Israel", "--years=1945-2000", "--volume=20%")
    del found["parameters"]  # the manual says that these may change
    return {
        "find_pair": told(find_pair(graph, peru, 0.5)),
        "tightest": told(find_pair(square, 0, target=0.3).retarget(None)),
        "paper": told(loc_bipart_dc(graph, peru, volume=200, target=0.5)),
        "directed": told(evo_cut_directed(trade, "Peru", "left")),
        "ratio": ratio(square, [0], [1]),
        "explorer": [explorer.method, explorer.size, *told(explorer.pair)],
        "sized": told(Explorer("wars", seed="Peru", size="10%").pair),
        "atlas": build_atlas("wars", years=(1914, 1918), target=0.2).seeds.ratio.round(9).tolist(),
        "find": found,
        "info": command("info", "wars", "--years=1914-1918"),
    }

"""A user's program, as written against this release. It must not be changed."""

import contextlib
import io
import json
from importlib.metadata import entry_points

from twosides.algorithms import assess, natural_pair
from twosides.datasets import load
from twosides.explorer import Explorer


def told(pair):
    return [list(pair.left), list(pair.right), round(pair.ratio, 9), pair.target_met, pair.method]


def results():
    wars = load("wars")
    graph = wars.graph(years=(1950, 1990))
    (script,) = entry_points(group="console_scripts", name="twosides")
    with contextlib.redirect_stdout(io.StringIO()) as out:
        script.load()(["explain", "wars", "--seed=Israel", "--without=Egypt", "--json"])
    explained = json.loads(out.getvalue())
    for name in ("headline", "meaning", "caveats", "parameters"):
        explained[name] = type(explained[name]).__name__
    compared = Explorer("wars", seed="Japan", years=(1941, 1945), versus=(1914, 1918))
    compared.method = "best"
    return {
        "natural": told(natural_pair(graph, "666", left=["630"])),
        "verdict": assess(natural_pair(graph, "666")).verdict,
        "opening": told(Explorer("wars").pair),
        "window": told(Explorer("wars", years=(1914, 1918)).pair),
        "switched": [compared.target, *told(compared.pair)],
        "explain": explained,
    }

"""Count the graph that a source gives, and say what was assumed in reading it."""

import json
from argparse import ArgumentParser, Namespace

from twosides.datasets._seam import Facets, printable, whereabouts

from .._model.question import Question
from .._words import records
from . import source, terminal


def add_arguments(parser: ArgumentParser) -> None:
    source.add_arguments(parser)
    source.add_graph_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: Namespace) -> None:
    data = source.dataset(options)
    years, weighting = source.years(options, data), source.weighting(options, data)
    graph = data.graph(years, weighting)
    if options.json:
        counts = {"nodes": graph.nodes, "edges": graph.edges, "total_weight": graph.total_weight}
        read: dict[str, object] = {
            "directed": graph.directed,
            "years": years,
            "weighting": weighting,
        }
        read |= zip(("map", "unplaced"), whereabouts(data), strict=True)
        print(json.dumps({**counts, **read, "notes": list(data.notes), **records.origin(data)}))
        return
    notes = list(data.notes)
    if Facets(data).recipe[0]:  # of a file, the first tells how one row was read
        terminal.say(f"Note: {notes.pop(0)}")
    print(printable(records.subject(Question(data, "", years))))
    print(
        f"{graph.nodes:,} nodes, {graph.edges:,} {'directed' if graph.directed else 'undirected'} "
        f"edges, total weight {graph.total_weight:,.12g}",
        flush=True,
    )
    for note in notes:
        terminal.say(f"Note: {note}")

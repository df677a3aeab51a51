"""The flags that put a question about one seed, and its answer."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from twosides.algorithms import InputError, Pair
from twosides.algorithms._seam import METHODS, PINS, TUNING
from twosides.datasets._seam import Facets

from .._model import settings
from .._model.question import Question
from . import source, terminal


def add_arguments(parser: ArgumentParser, method: str) -> None:
    source.add_arguments(parser)
    about = "an id, a code or a name, also of a region; repeat it to make several places one"
    parser.add_argument("--seed", required=True, action="append", metavar="X", help=about)
    source.add_graph_arguments(parser)
    parser.add_argument(
        "--target",
        metavar="R",
        help="give the smallest pair with a ratio this low (default: the method's own answer)",
    )
    source.add_volume_argument(parser)
    parser.add_argument(
        "--side",
        metavar="left|right",
        help="the seed is a source or a destination (default: either)",
    )
    parser.add_argument(
        "--method", default=method, metavar="|".join(METHODS), help=f"default: {method}"
    )
    parser.add_argument("--alpha", help="α, for the paper's method on undirected data")
    parser.add_argument("--epsilon", help="ε, for the paper's method on undirected data")
    parser.add_argument("--steps", help="the steps, for the paper's method on directed data")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def answer(options: Namespace, *, told: bool = False) -> tuple[Question, Pair]:
    """Search, and say on standard error what was assumed."""
    data = source.dataset(options)
    data = Facets(data).as_told if told else data
    years, weighting = source.years(options, data), source.weighting(options, data)
    names = ("seed", "target", "side", "method", *TUNING, *(n for n in PINS if n in options))
    values = {name: settings.read(name, getattr(options, name), data) for name in names}
    target = values.pop("target")
    question = Question(data, years=years, weighting=weighting, **values)
    question = replace(question, size=source.size(options, data, question.graph()))
    for name in TUNING:
        if values[name] is not None and name not in question.variant.options:
            raise InputError(f"--{name} has no meaning for this method on this data.")
    with terminal.waiting():
        pair = question.search().retarget(target)
    for note in data.notes:
        terminal.say(f"Note: {note}")
    if pair.over_limit:
        source.hint_at_a_share(options)
    return question, pair

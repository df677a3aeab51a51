"""The paper's three parameter studies, on the undirected block model."""

from __future__ import annotations

from functools import partial
from typing import Any

from twosides.algorithms import Pair, li_peng, loc_bipart_dc
from twosides.datasets._catalogue.block_models import sbm

from ._recovery import UNDIRECTED, Method, Trial, mean_scores, trials
from ._report import COLOURS, plot, table


def main() -> None:
    with plot("parameters", columns=2, rows=2) as axes:
        _steps_of_lp(axes[0], axes[1])
        _harder_pairs(axes[2])
        _bounded_time(axes[3])
        for each in axes[1:]:  # the first shares the legend of the second
            each.legend(frameon=False, fontsize=8)


def _lp(trial: Trial, steps: int = 20, share: float = 1) -> Pair:
    volume = share * trial.volume
    return li_peng(trial.graph, trial.seed, volume, max_volume=trial.limit, steps=steps)


def _paper(trial: Trial, share: float) -> Pair:
    return loc_bipart_dc(trial.graph, trial.seed, share * trial.volume, max_volume=trial.limit)


def _steps_of_lp(time_axes: Any, ari_axes: Any) -> None:
    sizes = [100, 300, 1000, 3000, 10_000]
    methods = {name: UNDIRECTED[name] for name in ("best", "paper")}
    methods |= {f"LP, {steps} steps": partial(_lp, steps=steps) for steps in (3, 5, 10, 20)}
    scores = [mean_scores(trials(partial(sbm, n, 1 / n, 100 / n), 1, 3), methods) for n in sizes]
    print("LP's effort, with q₁ = 100·p₁: ARI, and milliseconds.\n")
    cells = ([f"{s.ari:.3f}, {1e3 * s.seconds:.0f}" for s in row.values()] for row in scores)
    table(["n₁", *methods], ([n, *row] for n, row in zip(sizes, cells, strict=True)))
    for name, style in zip(methods, ["o-", "o-", ":", "-.", "--", "-"], strict=True):
        look = {"label": name, "color": COLOURS[name.split(",")[0]], "markersize": 4}
        time_axes.loglog(sizes, [row[name].seconds for row in scores], style, **look)
        ari_axes.semilogx(sizes, [row[name].ari for row in scores], style, **look)
    time_axes.set(title="Time by size", xlabel="n₁", ylabel="seconds")
    ari_axes.set(title="Accuracy by size", xlabel="n₁", ylabel="ARI")


def _harder_pairs(axes: Any) -> None:
    factors = [1, 2, 3, 4, 6, 8, 12, 18]
    models = (partial(sbm, 1000, 0.001, 0.001 * factor) for factor in factors)
    scores = [mean_scores(trials(model, 10), UNDIRECTED) for model in models]
    print("ARI as the planted pair gets tighter (n₁ = 1,000, p₁ = 0.001).\n")
    table(
        ["q₁/p₁", *UNDIRECTED],
        (
            [factor, *(s.ari for s in row.values())]
            for factor, row in zip(factors, scores, strict=True)
        ),
    )
    for name in UNDIRECTED:
        aris = [row[name].ari for row in scores]
        axes.plot(factors, aris, "o-", label=name, color=COLOURS[name], markersize=4)
    axes.set(title="Accuracy by tightness", xlabel="q₁ / p₁", ylabel="ARI")


def _bounded_time(axes: Any) -> None:
    methods: dict[str, Method] = {"best": UNDIRECTED["best"]}
    methods |= {f"paper, {s:g}γ": partial(_paper, share=s) for s in (0.1, 0.3, 0.5, 1, 2, 4)}
    methods |= {f"LP, {s:g}γ": partial(_lp, share=s) for s in (0.1, 0.2, 0.3, 0.5, 1)}
    scores = mean_scores(trials(partial(sbm, 100_000, 1.5e-5, 2.7e-4), 1, 2), methods)
    print("ARI for the time spent (n₁ = 100,000), set through the volume that fixes ε and ξ.\n")
    table(["Method", "Seconds", "ARI"], ([name, s.seconds, s.ari] for name, s in scores.items()))
    for family in UNDIRECTED:
        points = [(s.seconds, s.ari) for name, s in scores.items() if name.startswith(family)]
        look = {"label": family, "color": COLOURS[family], "markersize": 4}
        axes.semilogx(*zip(*points, strict=True), "o-", **look)
    axes.set(title="Accuracy by time", xlabel="seconds", ylabel="ARI")

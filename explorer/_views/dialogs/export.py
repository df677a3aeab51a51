"""The dialog that hands out the link, the files and the Python lines."""

import base64
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypedDict

from twosides.algorithms import InputError
from twosides.algorithms._seam import NATURAL, joined
from twosides.datasets._seam import Progress, Years, build_in_cache, cache_folder, cores, windows_of

from ..._export import snippet
from ..._export.kinds import exports_of, file_name, file_stem
from ..._export.view import AnyView, Panorama, Snapshot
from ..._model import assessing, links, parsing, time_windows
from ..._model.question import usual
from ..._model.state import State
from ..._wiring.component import script, styles
from ..publishing import site
from .dialog import Dialog, Shut


class ExportPayload(TypedDict):
    open: Literal[True]
    query: str | None
    groups: list[tuple[str, list[tuple[str, str]]]]
    running: dict[str, float | None]
    publishing: str
    dropped: str
    snippet: str
    error: str


class ExportDialog(Dialog):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "dialog", "answer", "pair", "work")

    def on_save(self, key: str) -> None:
        if (view := self._snapshot()) is None:
            raise InputError(self._lack())
        exports = exports_of(view)
        export = exports[parsing.choice(key, "export", exports)]
        flaws: list[str] = []

        def write(progress: Progress) -> dict[str, str]:
            own = replace(view, progress=progress, tell=flaws.append)
            if isinstance(own, Snapshot) and not (own.check or own.cut):
                own = replace(own, check=assessing.check_of(own.answer.question, own.pair))
            written = export.write(own)
            return _attachment(file_name(view, export), export.mime, written)

        def hand_over(file: dict[str, str]) -> None:
            self._send_msg(file)
            if flaws:
                self.refuse(f"Saved. {flaws[0]}")

        self._run(f"export-{key}", "Exporting", write, hand_over)

    def on_publish(self, _: None) -> None:
        state, question = self._state, self._state.answer.question
        if not state.offer.uploads:
            raise InputError("This server does not publish pages.")
        dataset, windows = question.facets.groups.seedless, self._windows()
        view = {name: getattr(question, name) for name in ("years", "weighting")}
        if state.whole:
            view["overview"] = True
        else:
            seed = state.seed if state.seed == question.seed else question.seed  # it may be a group
            view |= {"seed": seed, "side": question.side, "target": self._page_target()}
        name = f"{file_stem(dataset.name)}.html"

        def write(progress: Progress) -> dict[str, str]:
            def build(out: Path | None) -> bytes:
                page = site.page(dataset, windows, view, out, max(cores() - 1, 1), progress)
                if out:
                    out.unlink(missing_ok=True)
                return page

            # Nothing of a tab's own file is kept on disk, so only the others can resume.
            out = cache_folder() / "pages" / name
            written = build_in_cache(out, build) if state.key else build(None)
            return _attachment(name, "text/html", written)

        self._run("export-page", "Publishing", write, self._send_msg)

    def _windows(self) -> tuple[Years | None, ...]:
        question = self._state.answer.question
        covered, years = question.dataset.years, question.years
        near = time_windows.around(covered, years) if covered and years else None
        return windows_of(question.dataset, None, near)

    def _about_page(self) -> str:
        windows, places = self._windows(), self._state.answer.question.facets.words.places
        when = f", in {len(windows)} windows of this width" * (len(windows) > 1)
        target = self._page_target()
        opening = f"It opens on this seed, at a target of {target:g}. " if target else ""
        opening = "It opens on the main pairs. " if self._state.whole else opening
        return (
            f"One file with the natural pairs of all {places}{when}, for any website. "
            f"{opening}It holds results, and not the data’s rows. Making it can take minutes."
        )

    def _page_target(self) -> float | None:
        """Another method's target would pick an unrelated pair from the natural one's frontier."""
        state = self._state
        return site.stop_for(state.target) if state.answer.question.way.own_size else None

    def _dropped(self) -> str:
        """What is on show and would not be in a published page."""
        state, answer = self._state, self._state.answer
        question = answer.question
        method = f"the {question.way.label} method"
        of_a_seed = {
            "your pins": question.pins,
            method + (" with its target" if state.target else ""): question.way is not NATURAL,
            "the size limit": question.size != usual(question.dataset, NATURAL.key)["size"],
            "the pair picked on the plot": state.cut,
        }
        parts = {
            **({} if state.whole else of_a_seed),
            "the comparison": answer.versus,
            "the historical borders (they are not for commercial use)": answer.locator.licence,
        }
        dropped = [words for words, on_show in parts.items() if on_show]
        return f"The page will leave out {joined(dropped)}." if dropped else ""

    def on_cancel(self, key: str) -> None:
        self._state.cancel(f"export-{key}")

    def _snapshot(self) -> AnyView | None:
        state = self._state
        shown: dict[str, Any] = {"zoom": state.zoom, "arcs": state.arcs}
        if main := state.whole:
            ready = main.done and main.pairs
            return Panorama(state.answer, main, state.key, **shown) if ready else None
        if state.pair is None:
            return None
        return Snapshot(state.answer, state.pair, state.key, state.cut, state.check, **shown)

    def _lack(self) -> str:
        if (main := self._state.whole) and not main.done:
            return "The files follow once all main pairs are found."
        return "There is no pair to export."

    def _draw(self) -> None:
        state = self._state
        if state.dialog != "export":
            self.present(Shut(open=False))
            return
        groups: dict[str, list[tuple[str, str]]] = {}
        view = self._snapshot()
        for key, export in exports_of(view).items() if view else ():
            groups.setdefault(export.group, []).append((key, export.label))
        tied = state.answer and state.answer.graph
        payload = ExportPayload(
            open=True,
            query=links.query(state) if state.key else None,
            groups=list(groups.items()),
            running={key.removeprefix("export-"): share for key, _, share in state.work},
            publishing=self._about_page() if tied and state.offer.uploads else "",
            dropped=self._dropped() if tied else "",
            snippet=snippet.lines(view) if view else "",
            error=self._error if view else self._lack(),
        )
        self.present(payload)


def _attachment(name: str, mime: str, content: bytes) -> dict[str, str]:
    return {"name": name, "mime": mime, "content": base64.b64encode(content).decode()}

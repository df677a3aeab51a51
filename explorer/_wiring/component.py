"""The base of every view: JSON goes to a script in the browser, and named actions come back."""

from __future__ import annotations

import json
import re
import weakref
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import panel as pn
import param
from bokeh.events import DoubleTap, PressUp, Tap
from panel.custom import JSComponent
from panel.io.notebook import push_notebook

from .._drawing.palette import LEFT, RIGHT
from .._model.jobs import as_input_error
from .._model.state import State
from .delivery import deliver, deliverer, reroute

# To Bokeh, a click soon after another is a double tap, wherever it lands, and a slow one a press.
CLICKS = (Tap, DoubleTap, PressUp)
Running = tuple[str, float | None]  # what a job is doing, and the share that it has done
_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "(\..+)"\n', re.M)


def read_beside(name: str | Path) -> str:
    """A file in this folder, or at a full path."""
    return (_HERE / name).read_text(encoding="utf-8")


def script(module_file: str, *parts: str) -> str:
    """The script that stands beside a module, as one text with all that it imports.

    The files then share one scope, so a name that is imported cannot be changed with `as`.
    """
    own = Path(module_file).with_suffix(".js").resolve()
    texts: dict[Path, str] = {}

    def take(path: Path) -> None:
        if path not in texts:
            code = read_beside(path)
            for other in _IMPORT.findall(code):
                take((path.parent / other).resolve())
            code = _IMPORT.sub("", code)
            texts[path] = code if path == own else re.sub(r"^export ", "", code, flags=re.M)

    for part in ("component.js", *parts):
        take((_HERE / part).resolve() if (_HERE / part).exists() else own.with_name(part))
    take(own)
    return "".join(texts.values())


def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=asdict)


def styles(module_file: str) -> list[str]:
    """The shared styles, and those that stand beside a module."""
    own = Path(module_file).with_suffix(".css")
    sides = f":host {{ --left: {LEFT}; --right: {RIGHT}; }}"
    return [sides + read_beside("component.css") + (read_beside(own) if own.exists() else "")]


class Component(JSComponent):
    """`send("name", value)` in the script calls `on_name(value)` here."""

    payload = param.String("null")
    greetings = param.Integer(0, doc="How often a notebook's script has asked if it is heard.")

    def __init__(self, subject: param.Parameterized, **params: Any) -> None:
        super().__init__(**{"margin": 0, "sizing_mode": "stretch_width", **params})
        self._subject = subject
        self._home = deliverer(None)
        self._draws: list[Callable[[], None]] = []

    def follow(self, draw: Callable[[], None], *names: str) -> None:
        """Draw now, and whenever one of these parameters of the subject changes.

        The subject holds the component weakly, so a notebook output that is cleared stops drawing.
        """
        self._draws.append(draw)
        parameters, reference, number = self._subject.param, weakref.ref(self), len(self._draws) - 1

        def redraw(*_: Any) -> None:
            if (component := reference()) is None:
                parameters.unwatch(watcher)
            else:
                component._draws[number]()
                push_notebook(component)  # a notebook does not see changes to Bokeh models itself

        watcher = parameters.watch(redraw, list(names))
        draw()

    def present(self, payload: Mapping[str, object] | None = None, /, **fields: Any) -> None:
        """Send the script what it draws.

        Declare the shape as a TypedDict beside the view, and call `present(ToursPayload(...))`,
        which mypy checks. It may hold other TypedDicts, NamedTuples and dataclasses. The script
        imports what it uses, and has `/** @type {Render<Py.ToursPayload>} */` above `render`.
        `scripts/lint_scripts.py` writes each `Py.Name` out for Deno, which checks the script.
        A function or a `let` that is handed part of a payload needs a `@param` or `@type` too.
        """
        self.payload = as_json(payload or fields)

    def on_greet(self, greeting: dict[str, str]) -> None:
        if self._home and (channel := greeting.get("channel")):
            reroute(channel, self._home, lambda: self._answer(greeting))
        else:
            self._answer(greeting)

    def _answer(self, greeting: dict[str, str]) -> None:
        self.greetings += 1

    def refuse(self, message: str) -> None:
        """Tell the user why an action failed."""
        raise NotImplementedError

    @staticmethod
    def _patch_datamodel_ref(props: Any, ref: str, *_: Any, **__: Any) -> None:
        """Tag this model alone, as its children tag themselves. Panel 1.9 walks them all."""
        if (tag := f"__ref:{ref}") not in props.tags:
            props.tags.append(tag)

    def _update_properties(self, *events: Any, **options: Any) -> dict[str, Any]:
        """Our JSON needs no styling. Panel would look up its design's files at each change."""
        if any(event.name in JSComponent.param or type(event.new) is not str for event in events):
            return super()._update_properties(*events, **options)
        return {event.name: event.new for event in events}

    def _handle_msg(self, data: Any) -> None:
        deliver(pn.state.curdoc, lambda: self._act(data))  # Panel may not hold the lock here

    def _act(self, data: str) -> None:
        try:
            action, value = json.loads(data)
            getattr(self, f"on_{action}")(value)
        except Exception as error:
            self.refuse(str(as_input_error(error)))


class View(Component):
    """A component that shows part of an exploration."""

    def __init__(self, state: State, **params: Any) -> None:
        super().__init__(state, **params)
        self._state = state

    def refuse(self, message: str) -> None:
        self._state.notices = (message,)  # those of earlier actions have had their turn

    def _progress(self, job: str) -> Running | None:
        return next((work[1:] for work in self._state.work if work[0] == job), None)

    def on_change(self, values: dict[str, Any]) -> None:
        self._state.change(**values)

    def on_pin(self, pin: list[Any]) -> None:
        self._state.pin(*pin)

    def on_join(self, keys: list[str]) -> None:
        self._state.join(keys)

    def on_dialog(self, name: str) -> None:
        self._state.dialog = name

    def alone(self) -> View:
        """Let this view choose light or dark itself, as no shell stands around it."""

        def paint() -> None:
            self.styles = {"color-scheme": "dark" if self._state.dark else "light"}

        self.follow(paint, "theme", "system_dark")
        return self

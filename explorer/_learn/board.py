"""The one view of the lessons: the pictures, the words and the buttons that step through them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypedDict

from .._model import parsing
from .._wiring.component import Component, read_beside, script, styles
from .course import TOPICS, Course
from .sketch import sketches_for
from .topic import Knob, Step

_HERE = Path(__file__).parent


class BoardPayload(TypedDict):
    page: bool
    theme: str
    notices: tuple[str, ...]
    lessons: list[tuple[str, str]]
    lesson: str
    title: str
    about: str
    pause: float
    picks_sides: bool
    graphs: list[tuple[str, str]]
    graph: str
    edited: bool
    knobs: tuple[Knob, ...]
    settings: Mapping[str, float]
    position: int
    count: int
    step: Step | None
    query: str | None


class Blackboard(Component):
    """On a page it has the list of lessons and fills the window. In a notebook it has neither."""

    _esm = script(__file__)
    _stylesheets = [*styles(__file__), read_beside(_HERE / "pictures.css")]  # noqa: RUF012

    def __init__(self, course: Course, *, page: bool) -> None:
        super().__init__(course)
        self._course, self._page = course, page
        self.follow(self._draw, "steps", "position", "theme", "notices")

    def refuse(self, message: str) -> None:
        self._course.tell(message)

    def on_open(self, key: str) -> None:
        self._course.open(key)

    def on_go(self, position: int) -> None:
        self._course.go(int(position))

    def on_move(self, by: int) -> None:
        self._course.go(self._course.position + int(by))

    def on_change(self, setting: list[Any]) -> None:
        self._course.change(*setting)

    def on_edge(self, ends: list[str]) -> None:
        self._course.toggle_edge(*ends)

    def on_side(self, node: str) -> None:
        self._course.cycle_side(node)

    def on_theme(self, theme: str) -> None:
        self._course.theme = parsing.choice(theme, "theme", ("light", "dark"))

    def on_dismiss(self, _: None) -> None:
        self._course.notices = ()

    def _draw(self) -> None:
        course = self._course
        topic, setup = course.topic, course.setup
        payload = BoardPayload(
            page=self._page,
            theme=course.theme,
            notices=course.notices,
            lessons=[(key, each.title) for key, each in TOPICS.items()],
            lesson=topic.key,
            title=topic.title,
            about=topic.about,
            pause=topic.pause,
            picks_sides=topic.picks_sides,
            graphs=[(key, each.title) for key, each in sketches_for(topic.directed).items()],
            graph=setup.sketch.key,
            edited=course.edited,
            knobs=topic.knobs,
            settings=setup.knobs,
            position=course.position,
            count=len(course.steps),
            step=course.step if course.steps else None,
            query=course.query() if self._page and course.steps else None,
        )
        self.present(payload)

"""The two ways in to the lessons: a link, and an object for notebooks."""

from collections.abc import Mapping

import panel as pn
from panel.viewable import Viewer

from twosides.algorithms import InputError

from .._wiring.component import Component
from .._wiring.delivery import deliverer
from .._wiring.notebook import displayed
from .board import Blackboard
from .course import TOPICS, VERSION, Course

_FIRST_STEP = 0.15  # seconds; steps this quick come with the page, and slower ones follow it


def learn_page(link: Mapping[str, str]) -> Blackboard:
    """The Learn page, at the lesson and step that the query of its address holds."""
    course = Course(deliverer(pn.state.curdoc))
    key, first = link.get("lesson", ""), next(iter(TOPICS))
    course.open(key if key in TOPICS else first, link)
    if key not in TOPICS:
        course.tell(f"There is no lesson called {key[:80]!r}, so this is the first one.")
    if link.get("v", VERSION) != VERSION:
        course.tell("This link comes from another version of twosides, and may not open whole.")
    course.settle(_FIRST_STEP)
    return Blackboard(course, page=True)


class Lesson(Viewer):
    """One lesson of the Learn page, to show in a notebook or a Panel app.

    `name` is "two-sides", "double-cover", "push", "simplify", "sweep", "lovasz-simonovits",
    "directed" or "natural". `theme` is "light", "dark", or "auto" to follow the notebook.

    >>> Lesson("push")
    Lesson('push')
    """

    def __init__(self, name: str = "two-sides", *, theme: str = "auto") -> None:
        super().__init__()
        self._course = Course(deliverer(pn.state.curdoc))
        self._course.open(name, {"theme": theme})
        self._course.settle()
        if self._course.notices:
            raise InputError(" ".join(self._course.notices))

    def __panel__(self) -> Component:
        return displayed(lambda: Blackboard(self._course, page=False))

    def __repr__(self) -> str:
        return f"Lesson({self._course.topic.key!r})"

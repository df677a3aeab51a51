"""Moving through the lessons, and their links, with no browser."""

import json
from urllib.parse import parse_qsl

import pytest

from twosides.algorithms import InputError
from twosides.explorer import Lesson
from twosides.explorer._learn.course import Course
from twosides.explorer._learn.lesson import learn_page


def opened(key, **view):
    course = Course()
    course.open(key, view)
    return course


def reopened(course):
    link = dict(parse_qsl(course.query()))
    return opened(link.pop("lesson"), **link)


def test_a_link_brings_back_the_edited_graph_the_pair_and_the_step():
    course = opened("directed")
    course.toggle_edge("d", "a")
    course.change("seed", "c")
    course.change("run", 7)
    course.cycle_side("h")
    course.go(5)
    again = reopened(course)
    assert (again.setup, again.position, again.notices) == (course.setup, 5, ())


def test_a_link_tells_no_edges_from_no_edits():
    assert reopened(opened("push", edges="-")).setup.sketch.edges == frozenset()
    assert not reopened(opened("push")).edited


@pytest.mark.parametrize(
    "view",
    [
        {"graph": "flow"},
        {"edges": "aa"},
        {"edges": "abc"},
        {"seed": "z"},
        {"left": "a!"},
        {"alpha": "nan"},
        {"point": "99"},
        {"step": "-1"},
        {"theme": "pink"},
    ],
)
def test_a_bad_value_in_a_link_falls_back_with_a_notice(view):
    course = opened("lovasz-simonovits", **view)
    assert len(course.notices) == 1
    assert course.setup == opened("lovasz-simonovits").setup


def test_an_unknown_lesson_opens_the_first_with_a_notice():
    shown = json.loads(learn_page({"lesson": "magic", "step": "999"}).payload)
    assert (shown["lesson"], shown["position"]) == ("two-sides", shown["count"] - 1)
    assert "magic" in shown["notices"][0]


def test_a_click_moves_a_node_of_the_pair_on_show():
    course = opened("two-sides", step="2")
    for side in [{"k": "left"}, {"k": "right"}, {}]:
        course.cycle_side("k")
        assert course.step.yours
        assert course.step.pictures[0].sides == {"a": "left", "d": "right", **side}


def test_edits_follow_from_lesson_to_lesson_until_undone():
    course = opened("push")
    course.toggle_edge("k", "a")
    for key in ("directed", "sweep"):
        course.open(key)
    assert ("a", "k") in course.setup.sketch.edges
    course.change("graph", "pair")
    assert not course.edited


def test_the_lesson_with_its_own_graph_loses_no_edit():
    course = opened("natural")
    course.change("seed", "f")
    course.open("sweep")
    assert course.setup.sketch.key == "pair"
    course.open("natural")
    course.toggle_edge("a", "k")
    edited = course.setup.sketch
    assert (edited.key, edited.seed) == ("thread", "f")
    for key in ("directed", "natural", "sweep"):
        course.open(key)
        assert (course.setup.sketch == edited) != (key == "directed")
    course.change("graph", "thread")
    course.open("natural")
    assert not course.edited


def test_a_change_at_the_end_shows_the_new_end():
    course = opened("sweep", target="0.7", step="99")
    course.change("target", 0.15)
    assert course.step.facts["ratio"] == pytest.approx(3 / 23)


def test_a_lesson_for_a_notebook_checks_its_arguments():
    with pytest.raises(InputError, match="two-sides, double-cover"):
        Lesson("magic")
    with pytest.raises(InputError, match="theme"):
        Lesson("push", theme="pink")

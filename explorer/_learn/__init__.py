"""Seven lessons that step through the method on small graphs."""

from ._lesson import Lesson, learn_page

__all__ = ["Lesson", "learn_page"]

"""One exploration, with no widget: its state, question, answer and link."""

__all__ = [
    "answer",
    "assessing",
    "atlases",
    "finding",
    "history",
    "jobs",
    "links",
    "locator",
    "offer",
    "overview",
    "parsing",
    "partners",
    "question",
    "reasons",
    "scope",
    "settings",
    "state",
    "time_windows",
    "tours",
]

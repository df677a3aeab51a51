"""One exploration, with no widget: its state, question, answer, words and link."""

__all__ = [
    "answer",
    "atlas_digest",
    "atlas_store",
    "changes",
    "history",
    "jobs",
    "links",
    "locator",
    "offer",
    "parsing",
    "question",
    "records",
    "sentences",
    "settings",
    "state",
    "story",
    "time_windows",
    "tours",
    "uploads",
    "verdict",
]

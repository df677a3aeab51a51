"""Reading a user's own data. `opening.open_source` is the whole way."""

__all__ = ["apart", "limits", "opening", "options", "place_tables", "questions", "reading"]

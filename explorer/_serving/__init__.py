"""The server, and the page that a tab gets."""

__all__ = ["addresses", "page", "server", "visitors"]

"""The command line. A command has `add_arguments` and `run`, and its docstring is its help."""

__all__ = ["cli"]

"""Run the named studies, or all. Results go to standard output and plots to docs/images."""

from __future__ import annotations

import argparse
import importlib
import os
import platform

from twosides.algorithms._seam import compile_all
from twosides.datasets import MissingData

# Each is a module here with a `main()`, whose docstring's first line is its title.
STUDIES = [
    "natural",
    "sureness",
    "overview",
    "undirected",
    "parameters",
    "directed",
    "disputes",
    "migration",
    "speed",
    "first_start",
    "scale",
    "browser",
    "groups",
    "reasons",
    "classroom",
    "memory",
    "publishing",
    "reading",
    "atlas",
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(STUDIES))
    names = parser.parse_args().names
    for name in names:
        if name not in STUDIES:
            parser.error(f"there is no study {name!r}: choose from {', '.join(STUDIES)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compile_all()
    for name in names or STUDIES:
        study = importlib.import_module(f".{name}", __package__)
        print(f"\n## {(study.__doc__ or name).splitlines()[0].rstrip('.')}\n", flush=True)
        try:
            study.main()
        except MissingData as error:
            print(f"Skipped. {error}")


if __name__ == "__main__":
    main()

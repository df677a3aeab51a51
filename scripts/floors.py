"""Print pip constraints that pin each dependency to the lowest version that it allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))[
    "project"
]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["dask"], *extras["notebook"]):
    print("==".join(re.findall(r"([\w-]+)>=([\d.]+)", requirement)[0]))

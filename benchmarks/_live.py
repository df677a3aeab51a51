"""The tests' own server, browser and Bokeh clients, for the studies that need them."""

from __future__ import annotations

import sys
from importlib import import_module

from ._report import ROOT

sys.path += [str(ROOT / "tests" / "browser"), str(ROOT / "scripts")]

driver = import_module("driver")
students = import_module("students")

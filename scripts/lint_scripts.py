"""Lint the JavaScript with Deno, and check its types against the shapes that Python declares."""

import importlib
import json
import os
import re
import subprocess
import sys
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

from deno import find_deno_bin

ROOT = Path(__file__).resolve().parents[1]
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", NoneType: "null"}


def typescript(hint: Any, named: list[type]) -> str:
    """The type of a value once it has been through JSON. Classes that it names join `named`."""
    origin, args = get_origin(hint), get_args(hint)
    if origin is Literal:
        return " | ".join(map(json.dumps, args))
    parts = [typescript(arg, named) for arg in args if arg is not ...]
    if origin in (Union, UnionType):
        return " | ".join(parts)
    if origin is tuple and ... not in args:
        return f"[{', '.join(parts)}]"
    if origin in (tuple, list, Sequence):
        return f"Array<{parts[0]}>"
    if origin in (dict, Mapping):
        return f"Record<{parts[0]}, {parts[1]}>"
    if hint in (Any, Hashable):
        return "any"
    if hint in PLAIN:
        return PLAIN[hint]
    if not (is_typeddict(hint) or is_dataclass(hint) or hasattr(hint, "_fields")):
        raise TypeError(f"{hint} has no shape in JSON.")
    if hint.__name__.startswith("_"):  # such a name may stand in several modules
        return members(hint, named)
    if hint not in named:
        named.append(hint)
    return hint.__name__


def members(shape: type, named: list[type]) -> str:
    types = {name: typescript(hint, named) for name, hint in get_type_hints(shape).items()}
    if issubclass(shape, tuple):
        return f"[{', '.join(types.values())}]"
    optional = getattr(shape, "__optional_keys__", ())
    fields = (f"{name}{'?' if name in optional else ''}: {kind}" for name, kind in types.items())
    return f"{{{', '.join(fields)}}}"


def declarations(code: str) -> str:
    """Each class of the explorer that this code calls `Py.Name`, and those that they hold."""
    wanted, named = set(re.findall(r"\bPy\.(\w+)", code)), []
    for path in sorted((ROOT / "explorer").rglob("*.py")):
        module = ".".join(["twosides", *path.relative_to(ROOT).with_suffix("").parts])
        defined = re.findall(r"^class (\w+)", path.read_text(encoding="utf-8"), re.M)
        named += [getattr(importlib.import_module(module), n) for n in defined if n in wanted]
    lines = [f"  type {shape.__name__} = {members(shape, named)}\n" for shape in named]  # it grows
    return f"declare namespace Py {{\n{''.join(lines)}}}\n"


def deno(*arguments: str | Path) -> int:
    quiet = {**os.environ, "DENO_NO_UPDATE_CHECK": "1"}
    return subprocess.call([find_deno_bin(), *arguments], cwd=ROOT, env=quiet)


def check(paths: list[Path]) -> int:
    code = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "explorer").rglob("*.js"))
    (ROOT / "build").mkdir(exist_ok=True)
    (ROOT / "build" / "payloads.d.ts").write_text(declarations(code), encoding="utf-8")
    return deno("lint", "-q", "--compact", *paths) | deno("check", "-q", "--no-remote", *paths)


if __name__ == "__main__":
    scripts = sorted((ROOT / "explorer").rglob("*.js"))
    scripts = [path for path in scripts if re.search("^import ", path.read_text("utf-8"), re.M)]
    sys.exit(check(scripts))

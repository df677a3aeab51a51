"""How kernels are compiled and cached, and whether the next search must wait for that.

Kernels work on arrays that their callers allocate. They therefore need no reference counts,
which makes them quicker to compile, to load and to run.
"""

from __future__ import annotations

import contextlib
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_KERNELS: list[Any] = []


def _fingerprint() -> str:
    """A hash of Numba's version and of every file that holds compiled code or its constants."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        source = path.read_bytes()
        if b"@kernel" in source or b"@subroutine" in source:
            digest.update(source)
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL and is cached on disk."""
    # Numba checks a cached function against its own file alone, and would miss a change to a
    # callee in another. It names cache files after the function, so the name carries them all.
    function.__qualname__ += f"_{_FINGERPRINT}"
    compiled = numba.njit(**_OPTIONS)(function)
    # Numba tries NUMBA_CACHE_DIR, the package's folder, then the user's cache. If none can be
    # written it raises, and each process compiles for itself.
    with contextlib.suppress(RuntimeError):
        compiled.enable_caching()
    _KERNELS.append(compiled)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It is cached as a part of them."""
    return cast(Function, numba.njit(**_OPTIONS | {"no_cpython_wrapper": True})(function))


def is_compiled() -> bool:
    """Whether every kernel is in memory or in the cache, so that no search waits for Numba."""
    return all(compiled.signatures or _is_cached(compiled) for compiled in _KERNELS)


def _is_cached(compiled: Any) -> bool:
    folder = compiled.stats.cache_path
    return folder is not None and any(Path(folder).glob(f"*.{compiled.__qualname__}-*.nbc"))


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, by searching two tiny graphs."""
    from . import Graph, evo_cut_directed, find_pair

    triangle = [[0, 2, 1], [2, 0, 1], [1, 1, 0]]
    find_pair(Graph.from_scipy(triangle), 0)
    evo_cut_directed(Graph.from_scipy(triangle, directed=True), 0)

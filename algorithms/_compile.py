"""How kernels are compiled and cached, and whether the next search must wait for that.

Kernels work on arrays that their callers allocate. They therefore need no reference counts,
which makes them quicker to compile, to load and to run.
"""

import contextlib
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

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
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if b"@kernel" in source or b"@subroutine" in source:
            digest.update(source)
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def kernel(function: Function) -> Function:
    """Compile a part of the search, which `is_compiled` then looks for."""
    compiled = cached_kernel(function)
    _KERNELS.append(compiled)
    return compiled


def cached_kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL and is cached on disk."""
    # Numba checks a cached function against its own file alone, and would miss a change to a
    # callee in another. It names cache files after the function, so the name carries them all.
    function.__qualname__ += f"_{_FINGERPRINT}"
    compiled = numba.njit(**_OPTIONS)(function)
    # Numba tries NUMBA_CACHE_DIR, the package's folder, then the user's cache. If none can be
    # written it raises, and each process compiles for itself.
    with contextlib.suppress(RuntimeError):
        compiled.enable_caching()
        _load_lightly(compiled)
    return cast(Function, compiled)


def _load_lightly(compiled: Any) -> None:
    """Skip what Numba does before it reads its cache: import all that it needs to compile.

    That takes a third of a short command's time. Cached code needs none of it but the runtime for
    reference counts, which kernels do without. The compiler makes the same imports for itself.
    """
    cache = getattr(compiled, "_cache", None)
    load = getattr(cache, "_load_overload", None)
    if cache is None or load is None:
        return

    def load_overload(signature: Any, context: Any) -> Any:
        try:
            return load(signature, context)
        except PermissionError:
            return None  # on Windows, another process is writing it

    cache.load_overload = load_overload


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It is cached as a part of them."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    # Left alone, Numba compiles a version for each constant and each width of integer passed.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: resolve(tuple(map(_widened, args)), kws)
    return cast(Function, compiled)


def _widened(kind: Any) -> Any:
    return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    """Ask the processor to start loading `array[index]`, which may be out of bounds."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        byte, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        hint = builder.module.declare_intrinsic(
            "llvm.prefetch", [byte], ir.FunctionType(ir.VoidType(), [byte, word, word, word])
        )
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte)
        builder.call(hint, [address, word(0), word(3), word(1)])  # to read, and keep, as data
        return context.get_dummy_value()

    return numba.void(array, numba.int64), generate


prefetch = cast(Callable[[Any, Any], None], intrinsic(_prefetch))
# Numba keeps arithmetic on unsigned indices unsigned, and mixing that with signed gives a float.
signed = cast(Callable[[Any], int], np.int64)


def is_compiled() -> bool:
    """Whether every kernel is in memory or in the cache, so that no search waits for Numba."""
    return all(compiled.signatures or _is_cached(compiled) for compiled in _KERNELS)


def _is_cached(compiled: Any) -> bool:
    folder = compiled.stats.cache_path
    return folder is not None and any(Path(folder).glob(f"*.{compiled.__qualname__}-*.nbc"))

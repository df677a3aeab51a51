"""How kernels are compiled and cached, and what runs in their place until then.

A kernel that is not in the cache runs as plain Python if its arrays are small, while another
process fills the cache. Only a large search waits.

Kernels work on arrays that their callers allocate. They therefore need no reference counts,
which makes them quicker to compile, to load and to run.
"""

import functools
import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from . import _elsewhere, _plain

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_SMALL = 60_000  # entries in all the arrays of a call
_MOST_PLAIN = 30.0  # seconds of plain Python in one process, which is about what compiling takes
_LOOK_EVERY = 0.5  # seconds between looks at the cache, for one kernel
_WAITING = "Compiling the search, once after an install"

_KERNELS: list["_Kernel"] = []
_may_compile = ContextVar("may_compile", default=False)
_may_be_plain = ContextVar("may_be_plain", default=True)
_progress: ContextVar[Callable[[float, str], None]] = ContextVar("progress")


def _fingerprint() -> str:
    """A hash of Numba's version and of every file that holds compiled code or its constants."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if b"@kernel" in source or b"@subroutine" in source:
            digest.update(source)
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


class _NotCached(Exception):
    pass


class _Kernel:
    plain_seconds = 0.0  # of all kernels

    def __init__(self, function: Callable[..., Any]) -> None:
        # Numba checks a cached function against its own file alone, and would miss a change to a
        # callee in another. It names cache files after the function, so the name carries them all.
        function.__qualname__ += f"_{_FINGERPRINT}"
        self.function = function
        self.compiled: Any = numba.njit(**_OPTIONS)(function)
        self.looked = -_LOOK_EVERY
        if self.compiled is not function:
            # Numba tries NUMBA_CACHE_DIR, the package's folder, then the user's cache. If none
            # can be written it raises, and each process compiles for itself.
            with suppress(RuntimeError):
                self.compiled.enable_caching()
            _guard(self.compiled._cache)

    def first_call(self, arguments: tuple[Any, ...]) -> Any:
        if self.compiled is self.function:  # NUMBA_DISABLE_JIT
            return _plain.run(self.function, arguments)
        size = sum(array.size for array in _plain.arrays_in(arguments))
        small = _may_be_plain.get() and size <= _SMALL and _Kernel.plain_seconds < _MOST_PLAIN
        while not _may_compile.get():
            if time.monotonic() - self.looked >= _LOOK_EVERY:
                with suppress(_NotCached):
                    return self.compiled(*arguments)
                self.looked = time.monotonic()
            if marker := _marker():
                (_elsewhere.start_soon if small else _elsewhere.start)(marker)
            if small:
                begun = time.thread_time()
                result = _plain.run(self.function, arguments)
                _Kernel.plain_seconds += time.thread_time() - begun
                return result
            done = _elsewhere.done_so_far(marker) if marker else None
            if tell := _progress.get(None):
                tell((_compiled() if done is None else done) / len(_KERNELS), _WAITING)
            if done is None:
                break
            time.sleep(_LOOK_EVERY / 2)
        with _setting(_may_compile, True):
            return self.compiled(*arguments)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL and is cached on disk."""
    one = _Kernel(function)
    _KERNELS.append(one)
    compiled, versions = one.compiled, getattr(one.compiled, "overloads", ())

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        if versions:
            try:
                return compiled(*arguments)
            except _NotCached:  # for arguments of other types
                pass
        return one.first_call(arguments)

    return cast(Function, call)


def _guard(cache: Any) -> None:
    """Take an entry that cannot be read as missing, and do without one that cannot be written."""
    # Numba's public method first imports all that it needs to compile, which takes a third of a
    # short command's time. Cached kernels need none of it, and the compiler imports it for itself.
    load, save = getattr(cache, "_load_overload", cache.load_overload), cache.save_overload

    def load_overload(signature: Any, context: Any) -> Any:
        found = None
        with suppress(Exception):  # a damaged pickle may raise anything
            found = load(signature, context)
        if found is None and not _may_compile.get():
            raise _NotCached
        return found

    def save_overload(signature: Any, result: Any) -> None:
        try:
            save(signature, result)
        except Exception:
            with suppress(Exception):
                cache.flush()  # saving reads the index, which may be what is damaged
                save(signature, result)

    cache.load_overload, cache.save_overload = load_overload, save_overload


def _marker() -> Path | None:
    stats = getattr(_KERNELS[0].compiled, "stats", None)
    folder = stats and stats.cache_path
    return Path(folder) / f"compiling-{_FINGERPRINT}" if folder else None


def _compiled() -> int:
    return sum(bool(one.compiled.overloads) for one in _KERNELS)


@contextmanager
def _setting(variable: ContextVar[Any], value: Any) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def reporting_waits(progress: Callable[[float, str], None]) -> AbstractContextManager[None]:
    """Within this, a search that must wait for the compiler says how far that has come."""
    return _setting(_progress, progress)


def wait_for(work: Callable[[], None]) -> None:
    """Do the work with compiled kernels alone, whichever process compiles them."""
    with _setting(_may_be_plain, False):
        work()


def compile_for(work: Callable[[], None]) -> None:
    """Do the work as the process that compiles for all."""
    with _setting(_may_compile, True):
        if marker := _marker():
            _elsewhere.be(marker, work, _compiled)
        else:
            work()


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It is cached as a part of them."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    _plain.STAND_INS[id(compiled)] = function
    # Left alone, Numba compiles a version for each constant and each width of integer passed.
    if resolve := getattr(compiled, "get_call_template", None):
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
_plain.STAND_INS.update({id(prefetch): lambda array, index: None, id(signed): int})

"""Compiles functions with numba, and keeps their machine code. Importing this module imports numba.

numba's own cache misses a change in a function of another file, and fails where no folder can be written. Here a
file's name is a hash of all that its code was made from, so no file can be out of date.

That takes some of numba's private names. If a release lacks one, functions are compiled plainly, in each process.
"""

import hashlib
import importlib
import pickle
import sys
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types

from dampframe.basics.errors import warn
from dampframe.compiling import machine_code

F = TypeVar("F", bound=Callable[..., Any])

_MOVED = (ImportError, AttributeError, TypeError, KeyError)  # what a private name gives that has changed
_PUBLIC_OPTIONS = ("error_model", "fastmath", "nogil", "parallel", "inline", "boundscheck")


def _private(module: str) -> Any:
    return importlib.import_module(f"numba.core.{module}")


def _known(**options: Any) -> dict[str, Any]:
    """The options without the private ones that this numba lacks. Those only save time."""
    try:
        names = dir(_private("cpu").CPUTargetOptions)
    except _MOVED:
        names = []
    known = {name: value for name, value in options.items() if name in _PUBLIC_OPTIONS or name in names}
    if known != options:
        _warn_of_plain_compiling()
    return known


@cache
def _warn_of_plain_compiling() -> None:
    warn(
        f"numba {numba.__version__} differs from the releases that dampframe knows, so code may be compiled anew in "
        "each process, which is slower and changes no result; upgrade dampframe, or install an earlier numba"
    )


# No arrays are made and nothing is raised, which spares all reference counting. NaN and infinity keep their meaning.
BARE = _known(_nrt=False, error_model="numpy", fastmath={"contract", "nsz", "arcp"})
_INNER = _known(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True, **BARE)


def cached(what: str = "", **options: Any) -> Callable[[F], F]:
    """`numba.njit` for a function that Python calls. One process compiles it, while the others wait.

    `what` names it in a message, if compiling takes long.
    """

    def decorate(function: F) -> F:
        dispatcher = numba.njit(**_known(no_cfunc_wrapper=True, **options))(function)
        if not numba.config.DISABLE_JIT:
            try:
                _keep_code(dispatcher, _Store(function, options, what))
            except _MOVED:
                _warn_of_plain_compiling()
        return cast(F, dispatcher)

    return decorate


def inner(function: F) -> F:
    """Compiles a function that only compiled code calls, and that makes no arrays. It becomes part of its callers."""
    return cast(F, numba.njit(**_INNER)(function))


def summing(function: F) -> F:
    """`inner` for a function whose sums may be taken in any order, which lets them run in vector instructions."""
    return cast(F, numba.njit(**{**_INNER, "fastmath": {*BARE["fastmath"], "reassoc"}})(function))


def callback(function: Callable[..., Any], signature: Any) -> Any:
    """Compiles a function that is called by its `address`, which holds for as long as the result is kept."""
    options = _known(**{**BARE, "_nrt": True, "forceinline": True})
    try:
        compiled = _private("ccallback").CFunc(function, (signature.args, signature.return_type), {}, options)
        _keep_code(compiled, _Store(function, BARE))
        compiled.compile()
    except _MOVED:
        _warn_of_plain_compiling()
        return numba.cfunc(signature, **options)(function)
    return compiled


def _keep_code(compiler: Any, store: "_Store") -> None:
    """Puts the store in the place of the compiler's own cache, if it has all that numba may ask of one."""
    if lacking := [name for name in dir(compiler._cache) if not name.startswith("_") and not hasattr(_Store, name)]:
        raise AttributeError(lacking[0])
    compiler.compile, compiler._cache = machine_code.one_at_a_time(store.name)(compiler.compile), store


class _Store:
    """What numba asks of a cache."""

    cache_path = None

    def __init__(self, function: Callable[..., Any], options: dict[str, Any], what: str = "") -> None:
        self._function, self._options, self._what = function, options, what
        self.name = f"{function.__module__}.{function.__name__}".removeprefix("dampframe.")

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            if data := machine_code.read(self.name, self._key(signature, context)):
                # All that machine code needs; numba would import its whole compiler too.
                _private("runtime").rtsys.initialize(context)
                return _private("compiler").CompileResult._rebuild(context, *pickle.loads(data))
        except _MOVED:
            _warn_of_plain_compiling()
        if self._what:
            machine_code.announce(self._what)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            code = _private("serialize").dumps(result._reduce())
            machine_code.write(self.name, self._key(signature, result.target_context), code)
        except _MOVED:
            _warn_of_plain_compiling()

    def enable(self) -> None:
        """The store is always on, and is never out of date."""

    disable = flush = enable

    def _key(self, signature: Any, context: Any) -> str:
        machine = (sys.version, numba.__version__, np.__version__, context.codegen().magic_tuple())
        arguments = tuple(getattr(signature, "args", signature))
        parts = (machine, self._options, arguments, self._function)
        return hashlib.sha256("\n".join(ingredients(parts, set())).encode()).hexdigest()[:32]


def ingredients(value: Any, seen: set[Any]) -> Iterator[str]:
    """All that compiled code takes from a value. Of a function: its bytecode, and the values that it names."""
    if isinstance(value, dict):
        yield from ingredients(sorted(value.items()), seen)
    elif isinstance(value, tuple | list | set | frozenset):
        yield f"{len(value)} of {getattr(value, '_fields', '')}"
        for item in value if isinstance(value, tuple | list) else sorted(value, key=repr):
            yield from ingredients(item, seen)
    elif isinstance(value, types.BaseNamedTuple):
        yield from ingredients((value.fields, value.types), seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, CodeType):
        yield from ingredients((value.co_code, value.co_names, value.co_consts), seen)
    elif hasattr(value, "py_func"):
        yield from ingredients(value.py_func if value.py_func in seen else (value.targetoptions, value.py_func), seen)
    elif hasattr(value, "_defn"):  # an intrinsic
        yield from ingredients(value._defn, seen)
    elif isinstance(value, FunctionType) and _is_ours(value.__module__):
        yield value.__name__
        if value not in seen:
            seen.add(value)
            yield from ingredients((value.__code__, value.__defaults__, _named_by(value)), seen)
    elif isinstance(value, ModuleType) or (callable(value) and not isinstance(value, types.Type)):
        yield f"{getattr(value, '__name__', type(value))} {getattr(value, '_fields', '')}"
    else:
        yield repr(value)


def _named_by(function: Any) -> list[Any]:
    """The globals that a function reads, directly or from one of our modules, and the variables around it."""
    names, codes = [], [function.__code__]
    for code in codes:
        names += code.co_names
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
    scopes = [function.__globals__]
    values = [cell.cell_contents for cell in function.__closure__ or ()]
    for scope in scopes:
        found = [scope[name] for name in names if name in scope]
        modules = [vars(each) for each in found if isinstance(each, ModuleType) and _is_ours(each.__name__)]
        scopes += [each for each in modules if not any(each is other for other in scopes)]
        values += found
    return values


def _is_ours(module: str | None) -> bool:
    """The libraries' functions are known by their versions."""
    return (module or "").partition(".")[0] not in ("numba", "numpy", "llvmlite", *sys.stdlib_module_names)

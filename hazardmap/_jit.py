"""How kernels are compiled.

They are cached on disk and release the GIL. None starts threads of its own: the pipeline spreads
tiles of columns over threads, so one setting bounds the whole run.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from hazardmap._source import source_digest

_Function = TypeVar("_Function", bound=Callable[..., Any])
_REACHABLE = (
    "*.py",
    "_soil/**/*.py",
    "_shaking/**/*.py",
    "_response/**/*.py",
    "_liquefaction/*.py",
)
"""The source whose functions and constants a kernel can take in."""


def kernel(function: _Function) -> _Function:
    """Compile a function with strict IEEE arithmetic."""
    compiler = numba.njit(cache=True, nogil=True, error_model="numpy")
    return cast(_Function, compiler(_stamped(function)))


def formula(function: Callable[..., float]) -> Any:
    """Compile a scalar equation of floats into a NumPy ufunc that kernels can also call.

    It is compiled at once: compiling a ufunc on first use is not safe between threads.
    """
    signature = numba.float64(*[numba.float64] * function.__code__.co_argcount)
    return numba.vectorize([signature], cache=True)(_stamped(function))


def _stamped(function: _Function) -> _Function:
    """Give each state of the source its own cache, which numba files under the qualified name.

    numba watches only a kernel's own file. After an upgrade it would run what it had compiled in
    from the others.
    """
    function.__qualname__ += "_" + source_digest(*_REACHABLE)[:8]
    return function

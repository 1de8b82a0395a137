"""How kernels are compiled.

They are cached on disk and release the GIL. None starts threads of its own: the pipeline spreads
tiles of columns over threads, so one setting bounds the whole run.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a function with strict IEEE arithmetic."""
    return cast(_Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def formula(function: Callable[..., float]) -> Any:
    """Compile a scalar equation of floats into a NumPy ufunc that kernels can also call.

    It is compiled at once: compiling a ufunc on first use is not safe between threads.
    """
    signature = numba.float64(*[numba.float64] * function.__code__.co_argcount)
    return numba.vectorize([signature], cache=True)(function)

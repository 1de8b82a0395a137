"""How the functions under the solver's one kernel are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])


def routine(function: _Function) -> _Function:
    """Compile a function that only kernels call, and that allocates nothing.

    It gets no entry from Python, which is slow to compile, and counts no references to arrays,
    which threads that share a record would contend for.
    """
    return register_jitable(_nrt=False, error_model="numpy")(function)


def inlined(function: _Function) -> _Function:
    """Compile a function as part of its caller: each level of calls recompiles all below it."""
    return cast(_Function, numba.njit(inline="always")(function))

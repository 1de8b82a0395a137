"""Equivalent-linear site response, the method of SHAKE (Schnabel, Lysmer and Seed 1972).

From the top down: `solver` is the entry, `matching` finds the scale of the record, `iteration`
the strain-compatible soil, and `waves` one linear response. `bands` prepares the record for them,
and `response` judges their result. `peaks`, `fourier` and `packs` are the arithmetic underneath.
"""

from hazardmap._response.shake.iteration import ShakeSettings
from hazardmap._response.shake.response import ShakeResponse
from hazardmap._response.shake.solver import ShakeTrace, solve, trace

__all__ = ["ShakeResponse", "ShakeSettings", "ShakeTrace", "solve", "trace"]

"""The scale of the record: given for bedrock, or found from a value at the surface."""

import math

from hazardmap._jit import kernel
from hazardmap._response.shake.iteration import Column, Outcome, settle, start
from hazardmap._response.shake.work import Stage

_RUNG = math.sqrt(2)
_LOWEST_RUNG = 1 / 8
"""As a share of the scale that would give the target on bare rock."""


@kernel
def at_scale(column: Column, full: Stage, draft: Stage, scale: float) -> Outcome:
    """Each component settles on its own."""
    start(column, scale)
    iterations, error = 0, 0.0
    for component in range(len(column.pgv_m_s)):
        outcome = settle(column, (component, component + 1), full, draft, math.inf, scale, False)
        iterations, error = max(iterations, outcome.iterations), max(error, outcome.error)
    return Outcome(scale, math.nan, iterations, error)


@kernel
def at_target(
    column: Column, full: Stage, draft: Stage, target: float, rock_scale: float, cap: float
) -> Outcome:
    """The scale settles together with the soil, so a match costs about one solve.

    Soft ground saturates, and may even shake less under a stronger input. Where the scale runs
    away, scouts climb a ladder of scales on the draft, to the first that carries the target or
    else to find the one that comes closest.
    """
    both = (0, len(column.pgv_m_s))
    start(column, min(rock_scale / 2, cap))
    outcome = settle(column, both, full, draft, target, cap, True)
    if outcome.scale < cap and outcome.error <= column.settings.tolerance:
        return outcome

    rung = min(rock_scale, cap) * _LOWEST_RUNG
    closest, highest = rung, 0.0
    start(column, rung)
    while True:
        outcome = settle(column, both, full, draft, target, rung, True)
        if not outcome.scale >= rung:
            return outcome
        if outcome.amplitude > highest:
            closest, highest = rung, outcome.amplitude
        if rung >= cap:
            break
        rung = min(rung * _RUNG, cap)
    start(column, closest)
    return settle(column, both, full, draft, target, closest, False)

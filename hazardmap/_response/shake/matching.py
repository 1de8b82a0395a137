"""The scale of the record: given for bedrock, or found from a value at the surface."""

import math

from hazardmap._response.shake.iteration import Column, Course, Outcome, settle, start
from hazardmap._response.shake.peaks import surface_amplitude
from hazardmap._response.shake.routine import inlined
from hazardmap._response.shake.work import Stage

_QUICK_ITERATIONS = 12
"""Ground that needs more is near saturation, where a small step no longer means a small error."""
_LOW_START = 1 / 32
"""A search starts below this share of the cap, and so below where soft ground saturates."""
_NEAR = 0.005
"""The miss at which a search stops. Misses and strides are natural logarithms of ratios."""
_HOPELESS = 0.1
"""A miss on the draft that the full band is not expected to make up."""
_LONGEST_STRIDE = math.log(2) / 2
_MAX_TRIALS = 24


@inlined
def at_scale(column: Column, full: Stage, draft: Stage, scale: float, draft_only: bool) -> Outcome:
    """Each component settles on its own."""
    start(column, scale)
    iterations, error, limit = 0, 0.0, column.settings.max_iterations
    for component in range(len(column.pgv_m_s)):
        course = Course(component, component + 1, scale, math.inf, limit, draft_only)
        outcome = settle(column, full, draft, course)
        iterations, error = max(iterations, outcome.iterations), max(error, outcome.error)
    return Outcome(scale, math.nan, iterations, error)


@inlined
def at_target(
    column: Column, full: Stage, draft: Stage, target: float, rock_scale: float, cap: float
) -> Outcome:
    """Match a surface amplitude, or come as close as a scale up to `cap` allows.

    Mostly the scale settles together with the soil, and a match costs about one solve. But soft
    ground saturates, and may even shake less under a stronger input. Then a search on the draft
    leads to where a search on the full band has little left to do.
    """
    scale, settings = min(rock_scale, cap) / 2, column.settings
    start(column, scale)
    limit = min(_QUICK_ITERATIONS, settings.max_iterations)
    outcome = settle(column, full, draft, Course(0, len(column.pgv_m_s), cap, target, limit, False))
    if outcome.scale < cap and outcome.error <= settings.tolerance:
        return outcome
    scale = min(scale, _LOW_START * cap)
    for draft_only in (True, False):
        outcome = _search(column, full, draft, target, scale, cap, draft_only)
        scale = outcome.scale
        if math.log(target / outcome.amplitude) > _HOPELESS:
            cap = scale
    return outcome


@inlined
def _search(
    column: Column,
    full: Stage,
    draft: Stage,
    target: float,
    scale: float,
    cap: float,
    draft_only: bool,
) -> Outcome:
    """Stride until the target is bracketed, then close in. The last trial is the closest."""
    stage = draft if draft_only else full
    low = high = low_miss = high_miss = math.nan
    closest, least_miss, stride, trials = scale, math.inf, 0.0, 0
    while True:
        _, _, iterations, error = at_scale(column, full, draft, scale, draft_only)
        amplitude = scale * surface_amplitude(stage.gauge, stage.band.plan, stage.work)
        miss, trials = math.log(amplitude / target), trials + 1
        if not abs(miss) > _NEAR or trials > _MAX_TRIALS:
            return Outcome(scale, amplitude, iterations, error)
        if abs(miss) < least_miss:
            closest, least_miss = scale, abs(miss)
        if miss < 0:
            low, low_miss = scale, miss
        else:
            high, high_miss = scale, miss

        if trials == _MAX_TRIALS or low >= cap or abs(high / low - 1) < _NEAR / 4:
            if scale == closest:
                return Outcome(scale, amplitude, iterations, error)
            scale, trials = closest, _MAX_TRIALS
        elif math.isnan(low + high):
            stride = min(2 * max(abs(miss), stride), _LONGEST_STRIDE)
            scale = min(scale * math.exp(-math.copysign(stride, miss)), cap)
        else:
            # False position, kept off the ends so that the bracket always narrows.
            share = min(max(low_miss / (low_miss - high_miss), 0.15), 0.85)
            scale = low + share * (high - low)

"""The iteration to strain-compatible modulus and damping.

It takes SHAKE's steps, but on the draft of the record. When the draft finds that nothing changes
any more, the same step is repeated on the full band, and only that can end the iteration. If the
full band disagrees, it corrects the draft slice by slice and the iteration goes on.
"""

import math
from typing import NamedTuple

from hazardmap._arrays import Floats
from hazardmap._jit import kernel
from hazardmap._response.curves import CurveTable, hyperbola, tabulated
from hazardmap._response.profiles import HalfSpace
from hazardmap._response.shake.peaks import surface_amplitude
from hazardmap._response.shake.waves import respond
from hazardmap._response.shake.work import Records, Stage

_LEAST_DAMPING = 1e-4
"""Changes are relative to at least this, since a tabulated damping may be zero."""


class ShakeSettings(NamedTuple):
    strain_ratio: float = 0.65
    """Effective strain over peak strain."""
    tolerance: float = 0.01
    """The largest relative change of any G or h at which the iteration stops."""
    max_iterations: int = 30


class Column(NamedTuple):
    slices: Records
    state: Records
    """(slices, components)"""
    pgv_m_s: Floats
    """Of each component of the unscaled record."""
    errors: Floats
    """The largest relative change at each iteration, over the components."""
    base: HalfSpace
    table: CurveTable
    settings: ShakeSettings


class Outcome(NamedTuple):
    scale: float
    amplitude: float
    """Of the surface measure, where there is a target."""
    iterations: int
    error: float


@kernel
def start(column: Column, scale: float) -> None:
    """Begin from a strain of PGV/Vs."""
    for component in range(len(column.pgv_m_s)):
        state = column.state[:, component]
        for i in range(len(column.slices)):
            state[i]["strain"] = column.pgv_m_s[component] / column.slices[i]["vs_m_s"]
            state[i]["draft_correction"] = 1.0
        _propose(column, state, scale)
    column.errors[:] = 0.0


@kernel
def settle(
    column: Column,
    components: tuple[int, int],
    full: Stage,
    draft: Stage,
    target: float,
    cap: float,
    scouting: bool,
) -> Outcome:
    """Iterate on a range of components, from where `start` or the last call left off.

    Each step scales the record to give the `target` amplitude at the surface, but by no more than
    `cap`; an infinite target therefore holds the scale at `cap`. A scout that ends at the cap
    spares the full band, and its outcome is the draft's.
    """
    settings = column.settings
    iteration, on_draft = 1, True
    draft_amplitude, amplitude, correction = math.nan, math.nan, 1.0
    while True:
        stage = draft if on_draft else full
        for component in range(components[0], components[1]):
            state = column.state[:, component]
            if on_draft:
                _accept(state, len(column.slices))
            respond(column.slices, state, column.base, stage.band, component, stage.work)

        scale = cap
        if target < math.inf:
            amplitude = surface_amplitude(stage.gauge, stage.band.plan, stage.work)
            if on_draft:
                draft_amplitude, amplitude = amplitude, amplitude * correction
            else:
                correction = amplitude / draft_amplitude
            scale = min(target / amplitude, cap)

        error = 0.0
        for component in range(components[0], components[1]):
            error = max(error, _propose(column, column.state[:, component], scale))
        ending = error <= settings.tolerance or iteration >= settings.max_iterations
        if ending and on_draft and not (scouting and scale == cap):
            on_draft = False
            continue
        column.errors[iteration - 1] = max(column.errors[iteration - 1], error)
        if ending:
            return Outcome(scale, scale * amplitude, iteration, error)
        iteration, on_draft = iteration + 1, True


@kernel
def _propose(column: Column, state: Records, scale: float) -> float:
    """Set the G and h that the strains call for, and give the largest relative change."""
    error = 0.0
    for i in range(len(column.slices)):
        soil, now = column.slices[i], state[i]
        strain = column.settings.strain_ratio * scale * now["strain"]
        if soil["curve"] < 0:
            ratio, damping = hyperbola(strain, soil["reference_strain"], soil["max_damping"])
        else:
            ratio, damping = tabulated(strain, column.table, soil["curve"])
        now["next_modulus_ratio"], now["next_damping"] = ratio, damping
        error = max(error, abs(ratio - now["modulus_ratio"]) / ratio)
        error = max(error, abs(damping - now["damping"]) / max(damping, _LEAST_DAMPING))
    return error


@kernel
def _accept(state: Records, slices: int) -> None:
    for i in range(slices):
        now = state[i]
        now["modulus_ratio"], now["damping"] = now["next_modulus_ratio"], now["next_damping"]

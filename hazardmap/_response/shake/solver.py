"""Equivalent-linear analysis of a batch of columns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hazardmap._arrays import Bits, Floats, Ints, per_column
from hazardmap._jit import kernel
from hazardmap._response.curves import table_of
from hazardmap._response.profiles import MAX_BEDROCK_G, Curves, Drive, HalfSpace, Profiles, Response
from hazardmap._response.shake.bands import Gauge, amplitude_of, gauges, prepare
from hazardmap._response.shake.iteration import Column, ShakeSettings
from hazardmap._response.shake.matching import at_scale, at_target
from hazardmap._response.shake.packs import unpacked
from hazardmap._response.shake.peaks import surface_amplitude
from hazardmap._response.shake.work import SLICE, STATE, Records, Stage, stage_for
from hazardmap._shaking.measures import from_amplitude, to_amplitude
from hazardmap._shaking.motion import G_GAL, Motion
from hazardmap._status import Flag, Status, flag_where

LARGE_STRAIN = 0.01
"""Past this peak strain the equivalent-linear method is invalid."""
_MATCH = 0.01
"""How near a surface value must be: relative, or for intensity absolute."""

_SUMMARY = np.dtype(
    [(name, float) for name in ("scale", "amplitude", "a0_gal", "pga_gal", "iterations", "error")]
)


@dataclass(frozen=True, kw_only=True, eq=False)
class ShakeResponse(Response):
    modulus_ratio: Floats
    """G/G0 under the component that strains the slice more, as is `damping`."""
    damping: Floats
    iterations: Ints = per_column()
    error: Floats = per_column()
    """The largest relative change of any G or h that one more iteration would make."""
    flags: Bits = per_column()


class ShakeTrace(NamedTuple):
    response: ShakeResponse
    surface_gal: Floats
    """(components, samples), as long as the record."""
    errors: Floats
    """The largest relative change of any G or h at each iteration."""


class _Batch(NamedTuple):
    offsets: Ints
    rock_scales: Floats
    """What would give each column's value on bare rock."""
    targets: Floats
    """Surface amplitudes to match. Infinite where the value is for bedrock."""
    cap: float
    summary: Records


def solve(
    profiles: Profiles,
    values: Floats,
    drive: Drive,
    motion: Motion,
    base: HalfSpace,
    curves: Curves,
    settings: ShakeSettings,
) -> ShakeResponse:
    """Solve each column under the record, scaled to that column's value."""
    return _run(profiles, values, drive, motion, base, curves, settings)[0]


def trace(
    profiles: Profiles,
    values: Floats,
    drive: Drive,
    motion: Motion,
    base: HalfSpace,
    curves: Curves,
    settings: ShakeSettings,
) -> ShakeTrace:
    """`solve` for one column, with its surface motion and the course of its iteration."""
    response, column, full = _run(profiles, values, drive, motion, base, curves, settings)
    spectra = unpacked(full.work.surface)
    surface_gal = np.fft.irfft(spectra, 2 * spectra.shape[1], norm="forward") * response.scale[0]
    samples = motion.horizontal_gal.shape[1]
    return ShakeTrace(response, surface_gal[:, :samples], column.errors[: response.iterations[0]])


def _run(
    profiles: Profiles,
    values: Floats,
    drive: Drive,
    motion: Motion,
    base: HalfSpace,
    curves: Curves,
    settings: ShakeSettings,
) -> tuple[ShakeResponse, Column, Stage]:
    prepared, deepest = prepare(motion), int(profiles.counts.max(initial=0))
    full_gauge, draft_gauge = gauges(motion, drive.measure)
    full = stage_for(prepared.full, full_gauge, deepest)
    draft = stage_for(prepared.draft, draft_gauge, deepest)
    slices = np.rec.fromarrays([getattr(profiles, name) for name in SLICE.names or ()], SLICE)
    # One set of types, whatever the caller's, so that nothing compiles twice.
    columns = Column(
        np.asarray(slices).view(SLICE),
        np.zeros((len(slices), len(prepared.pgv_m_s)), STATE),
        prepared.pgv_m_s,
        np.zeros(settings.max_iterations),
        HalfSpace(*map(float, base)),
        table_of(curves),
        ShakeSettings(float(settings[0]), float(settings[1]), int(settings[2])),
    )
    amplitudes = to_amplitude(values, drive.measure)
    batch = _Batch(
        np.array(profiles.offsets, np.int64),
        amplitudes / amplitude_of(motion, drive.measure),
        np.where(drive.level == "surface", amplitudes, np.inf),
        MAX_BEDROCK_G * G_GAL / amplitude_of(motion, "pga"),
        np.zeros(len(profiles), _SUMMARY),
    )
    readings = gauges(motion, "intensity")[0], gauges(motion, "pga")[0]
    _solve_each(batch, columns, full, draft, *readings)
    return _response(profiles, values, drive, columns, batch.summary), columns, full


@kernel
def _solve_each(
    batch: _Batch, columns: Column, full: Stage, draft: Stage, intensity: Gauge, pga: Gauge
) -> None:
    for i in range(len(batch.summary)):
        first, end = batch.offsets[i], batch.offsets[i + 1]
        column = Column(
            columns.slices[first:end],
            columns.state[first:end],
            columns.pgv_m_s,
            columns.errors,
            columns.base,
            columns.table,
            columns.settings,
        )
        if batch.targets[i] < np.inf:
            outcome = at_target(
                column, full, draft, batch.targets[i], batch.rock_scales[i], batch.cap
            )
        else:
            outcome = at_scale(column, full, draft, batch.rock_scales[i])
        found = batch.summary[i]
        found["scale"], found["amplitude"], found["iterations"], found["error"] = outcome
        found["a0_gal"] = outcome.scale * surface_amplitude(intensity, full.band.plan, full.work)
        found["pga_gal"] = outcome.scale * surface_amplitude(pga, full.band.plan, full.work)


def _response(
    profiles: Profiles, values: Floats, drive: Drive, columns: Column, summary: Records
) -> ShakeResponse:
    state, scale = columns.state, summary["scale"][profiles.owner]
    governing = state[np.arange(len(state)), state["strain"].argmax(axis=1)]
    strain, stress = scale * governing["strain"], scale * state["stress_kn_m2"].max(axis=1)
    reached = from_amplitude(summary["amplitude"], drive.measure)
    slack = _MATCH if drive.measure == "intensity" else _MATCH * values

    sound = np.isfinite(stress + strain) & (columns.slices["thickness_m"] >= 0)
    failed = ~profiles.reduce(np.logical_and, sound, True)
    failed |= ~(np.isfinite(summary["pga_gal"]) & (summary["scale"] >= 0))
    doubts = {
        "NOT_CONVERGED": summary["error"] > columns.settings.tolerance,
        "LARGE_STRAIN": profiles.reduce(np.maximum, strain, 0) > LARGE_STRAIN,
        "TARGET_NOT_REACHED": reached < values - slack,
    }
    status = np.select(
        [failed, *doubts.values()], [Status.SOLVER_FAILED, *(Status[n] for n in doubts)]
    )
    flags = np.bitwise_or.reduce([flag_where(d & ~failed, Flag[n]) for n, d in doubts.items()])

    def of_slices(numbers: Floats) -> Floats:
        return np.where(failed[profiles.owner], np.nan, numbers)

    def of_columns(numbers: Floats) -> Floats:
        return np.where(failed, np.nan, numbers)

    return ShakeResponse(
        offsets=profiles.offsets,
        stress_kn_m2=of_slices(stress),
        strain=of_slices(strain),
        modulus_ratio=of_slices(governing["modulus_ratio"]),
        damping=of_slices(governing["damping"]),
        status=status.astype(np.uint8),
        scale=of_columns(summary["scale"]),
        intensity=of_columns(from_amplitude(summary["a0_gal"], "intensity")),
        pga_gal=of_columns(summary["pga_gal"]),
        reached=of_columns(reached),
        iterations=summary["iterations"].astype(np.int64),
        error=of_columns(summary["error"]),
        flags=flags,
    )

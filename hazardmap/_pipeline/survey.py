"""A dry run, for ``hazardmap check``: every cell's inputs are read, and nothing is computed."""

import tempfile
from pathlib import Path

import numpy as np

from hazardmap._ledger import Ledger
from hazardmap._pipeline.inputs import read_inputs
from hazardmap._pipeline.tile import data_status
from hazardmap._results.labels import FLAGS, STATUSES
from hazardmap._scenario.scenario import Scenario
from hazardmap._shaking.units import SCALES
from hazardmap._status import Flag, Status
from hazardmap._text import Text

_CELLS_AT_ONCE = 16_384
_COUNT = Text("{what}: {cells:,} cells.", "{what}：{cells:,}メッシュ。")
_READY = Text("With both soil and shaking", "地盤と地震動の両方あり")
_RANGE = Text(
    "{measure} on the map runs from {least:.4g} to {most:.4g}{unit}.",
    "地図内の{measure}は{least:.4g}〜{most:.4g}{unit}。",
)


def survey(scenario: Scenario, skip_invalid: bool) -> Ledger:
    statuses, flagged = np.zeros(len(Status), np.int64), dict.fromkeys(Flag, 0)
    least = most = np.nan
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        read_inputs(scenario, Path(scratch), skip_invalid) as inputs,
    ):
        for start in range(0, len(inputs.codes), _CELLS_AT_ONCE):
            tile = inputs.tile(inputs.codes[start : start + _CELLS_AT_ONCE])
            statuses += np.bincount(data_status(tile), minlength=len(Status))
            sites = tile.sites
            flags = (
                sites.flags | tile.shaking.flags | np.append(sites.columns.flags, 0)[sites.index]
            )
            for flag in Flag(int(np.bitwise_or.reduce(flags))):
                flagged[flag] += int(np.count_nonzero(flags & flag.value))
            least = np.fmin.reduce(tile.shaking.value, initial=least)
            most = np.fmax.reduce(tile.shaking.value, initial=most)
    ledger, scale = inputs.ledger, SCALES[scenario.shaking.measure]
    ledger.understand(_RANGE.fill(measure=scale.name, least=least, most=most, unit=scale.symbol))
    for status in map(Status, np.flatnonzero(statuses)):
        what = _READY if status == Status.OK else STATUSES[status]
        ledger.understand(_COUNT.fill(what=what, cells=statuses[status]))
    for flag in (flag for flag in Flag if flagged[flag]):
        ledger.assume(_COUNT.fill(what=FLAGS[flag], cells=flagged[flag]))
    return ledger

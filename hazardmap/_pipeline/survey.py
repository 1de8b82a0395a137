"""A dry run, for ``hazardmap check``: every cell's inputs are read, and nothing is computed."""

import tempfile
from pathlib import Path

import numpy as np

from hazardmap._arrays import chunks
from hazardmap._ledger import Ledger
from hazardmap._pipeline.inputs import read_inputs
from hazardmap._pipeline.tile import data_status
from hazardmap._results.labels import FLAGS, STATUSES
from hazardmap._scenario.scenario import Scenario
from hazardmap._status import Flag, Status
from hazardmap._text import Text

_CELLS_AT_ONCE = 16_384
_COUNT = Text("{what}: {cells:,} of the cells.", "{what}：{cells:,}メッシュ。")
_HAVING = STATUSES | {
    Status.OK: Text("With both soil and shaking", "地盤と地震動の両方あり"),
    Status.NO_SHAKING_DATA: Text("With soil but no shaking", "地盤はあるが地震動なし"),
}


def survey(scenario: Scenario, skip_invalid: bool) -> Ledger:
    statuses, flagged = np.zeros(len(Status), np.int64), dict.fromkeys(Flag, 0)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        inputs = read_inputs(scenario, Path(scratch), skip_invalid)
        for tile in map(inputs.tile, chunks(inputs.codes, _CELLS_AT_ONCE)):
            statuses += np.bincount(data_status(tile), minlength=len(Status))
            sites = tile.sites
            flags = (
                sites.flags | tile.shaking.flags | np.append(sites.columns.flags, 0)[sites.index]
            )
            for flag in Flag(int(np.bitwise_or.reduce(flags))):
                flagged[flag] += int(np.count_nonzero(flags & flag.value))
    ledger = inputs.ledger
    for status in map(Status, np.flatnonzero(statuses).tolist()):
        ledger.understand(_COUNT.fill(what=_HAVING[status], cells=statuses[status]))
    for flag in (flag for flag in Flag if flagged[flag]):
        ledger.assume(_COUNT.fill(what=FLAGS[flag], cells=flagged[flag]))
    return ledger

"""Putting more rows than fit in memory in order of column and depth: an external merge sort."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from hazardmap._arrays import Floats, Ints
from hazardmap._readers.soil_table.spool import Fields, Span, Spool

RUN_ROWS = 2**20
"""Rows that are sorted at a time."""
PART_ROWS = 2**18
"""Rows that are merged and checked at a time, roughly."""
_SAMPLES_A_PART = 256
_DEPTH_BITS = 26  # 6.7 km in steps of 0.1 mm, which leaves 37 bits for a code of 11 digits
_STEPS_A_METRE = 10_000


def position_of(keys: Ints, top_m: Floats) -> Ints:
    """One integer that orders rows by their column's key, then by depth."""
    return keys << _DEPTH_BITS | (top_m * _STEPS_A_METRE + 0.5).astype(np.int64)


def key_at(position: Ints) -> Ints:
    return position >> _DEPTH_BITS


def top_m_at(position: Ints) -> Floats:
    return (position & (2**_DEPTH_BITS - 1)) / _STEPS_A_METRE


class Sorter:
    """Takes rows that have a ``position``. Rows that come in order are never copied or moved."""

    def __init__(self, scratch: Path) -> None:
        self.spool = Spool(scratch)
        self.in_order = True
        """Whether `spool` is in order from end to end, not just within each run."""
        self._runs: list[Span] = []
        self._samples: list[Ints] = []
        self._waiting: list[Fields] = []
        self._last = -1

    def add(self, rows: Fields) -> None:
        position = rows["position"]
        if not len(position):
            return
        if not self._waiting and position[0] >= self._last and _rising(position):
            self._write(rows)
            return
        self._waiting.append(rows)
        if sum(len(waiting["position"]) for waiting in self._waiting) >= RUN_ROWS:
            self.flush()

    def flush(self) -> None:
        """Sort and write the rows that are waiting. Call it after the last `add`."""
        waiting, self._waiting = self._waiting, []
        if waiting:
            names = list(waiting[0])
            self._write(_sorted({n: np.concatenate([w.pop(n) for w in waiting]) for n in names}))

    def parts(self) -> Iterator[list[Span]]:
        """Where in `spool` the rows of each range of keys lie, from the lowest keys up."""
        if not self._runs:
            return
        sampled = key_at(np.sort(np.concatenate(self._samples)))
        limits = np.unique(sampled[_SAMPLES_A_PART::_SAMPLES_A_PART]) << _DEPTH_BITS
        cuts = np.array([self._cut(run, limits) for run in self._runs])
        for starts, stops in zip(cuts.T[:-1], cuts.T[1:], strict=True):
            filled = stops > starts
            if filled.any():
                yield list(zip(starts[filled].tolist(), stops[filled].tolist(), strict=True))

    def read(self, part: list[Span], names: Iterable[str]) -> Fields:
        """The rows of a part, in order."""
        rows = {name: self.spool.read(name, part) for name in names}
        return rows if self.in_order else _sorted(rows)

    def _cut(self, run: Span, limits: Ints) -> Ints:
        start, stop = run
        inner = start + np.searchsorted(self.spool.read("position", [run]), limits)
        return np.concatenate([[start], inner, [stop]])

    def _write(self, rows: Fields) -> None:
        position, start = rows["position"], self.spool.size
        self.in_order &= bool(position[0] >= self._last)
        self._last = int(position[-1])
        self._samples.append(position[:: max(PART_ROWS // _SAMPLES_A_PART, 1)].copy())
        self.spool.append(rows)
        self._runs.append((start, self.spool.size))


def _rising(position: Ints) -> bool:
    return bool(np.all(position[1:] >= position[:-1]))


def _sorted(rows: Fields) -> Fields:
    """Sorts in place, a field at a time, to hold one copy."""
    position = rows["position"]
    descents = np.count_nonzero(position[1:] < position[:-1])
    if descents:
        # The stable sort merges stretches that are in order; the other is faster on a shuffle.
        order = np.argsort(position, kind="stable" if descents <= 4 else "quicksort")
        for name, values in rows.items():
            rows[name] = values.take(order, mode="clip")
    return rows

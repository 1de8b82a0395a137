"""Rows that were skipped because their code or id is unreadable.

A column that loses a middle layer shows a gap. One that loses its last layers would pass for a
shorter log, so every column that ends where such a row starts is under suspicion.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hazardmap._arrays import Floats, Ints
from hazardmap._readers.soil_table.checks import Part


class Suspect(NamedTuple):
    key: int
    last_row: int
    stray_row: int


class Strays:
    def __init__(self) -> None:
        self._rows_by_top: defaultdict[int, list[int]] = defaultdict(list)
        self._followed: Counter[int] = Counter()
        """How many strays at each depth are accounted for: by a gap, or by a stray above."""
        self._ends: list[Ints] = []

    def add(self, rows: Ints, top_m: Floats, bottom_m: Floats) -> None:
        for row, top, bottom in zip(rows.tolist(), _mm(top_m), _mm(bottom_m), strict=True):
            if max(top, bottom) > 0:  # With no depth at all it is a note, not a layer.
                self._rows_by_top[top].append(row)
                self._followed.update([bottom] * (bottom > 0))

    def see(self, part: Part) -> None:
        if not self._rows_by_top:
            return
        top, above = _mm(part.top_m), _mm(part.above_m)
        gaps = top > above + 1
        self._followed.update(above[gaps].tolist())
        self._followed.subtract(top[gaps].tolist())
        depth = _mm(part.rows["bottom_m"][part.last])
        ends = np.stack([part.keys, part.rows["row"][part.last], depth])
        beside = np.isin(ends[1] + 1, self._rows_by_top.get(-1, []))
        self._ends.append(ends[:, np.isin(depth, list(self._rows_by_top)) | beside])

    def suspects(self) -> Iterator[Suspect]:
        """The columns that may have lost their last layers: those next to the row, if any are."""
        if not self._ends:
            return
        keys, last_rows, depths = np.concatenate(self._ends, axis=1)
        for top, rows in self._rows_by_top.items():
            unexplained = len(rows) - max(self._followed[top], 0)
            if top == 0 or unexplained <= 0:
                continue
            fits = (depths == top) | (top < 0)
            beside = fits & np.isin(last_rows + 1, rows)
            enough = top < 0 or np.count_nonzero(beside) >= unexplained
            for at in np.flatnonzero(beside if enough else fits):
                row = int(last_rows[at])
                yield Suspect(int(keys[at]), row, row + 1 if beside[at] else rows[0])


def _mm(depth_m: Floats) -> Ints:
    """Whole millimetres, or -1 where the depth is not known."""
    return np.nan_to_num(np.rint(depth_m * 1000), nan=-1).astype(np.int64)

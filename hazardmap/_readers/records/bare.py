"""Bare numbers, whose step and unit the user states: columns, or one series wrapped over lines."""

import re

import numpy as np

from hazardmap._arrays import Floats
from hazardmap._readers.limits import MAX_HEADER_ROW
from hazardmap._readers.records.component import (
    NUMBER,
    VERTICAL,
    Component,
    RecordFile,
    direction_in,
)
from hazardmap._readers.records.rows import as_columns, cells_of, read_rows, separator_of
from hazardmap._readers.table.headers import bracketed
from hazardmap._shaking.units import unit_named
from hazardmap._text import Text

_MAX_COLUMNS = 3
_WRAPPED_FROM = 5  # values a line
_NOT_ACCELERATION = re.compile(r"(?<![a-z])(vel|disp)|(?<!加)速度|変位", re.IGNORECASE)
_UNIT_CURE = "Give unit (gal, g or m/s2) under [motion], or as --unit."
_STEP_CURE = "Give dt_s under [motion], or as --dt-s."

_TITLES = Text(
    "{file}: the first {count} lines are taken as titles.",
    "{file}：先頭の {count} 行は見出しとして読み飛ばした。",
)
_WRAPPED = Text(
    "{file} has {count} values a line. They are taken as one component, read along each line.",
    "{file} は1行に {count} 個の値がある。1成分の波形として行の順に読んだ。",
)
_THIRD = Text(
    "{file}: the third component is taken to be the vertical.",
    "{file}：3番目の成分を上下動とみなした。",
)


def read_bare(file: RecordFile) -> list[Component]:
    start = _first_data_line(file)
    separator = separator_of(file, start)
    rows = read_rows(file, start, separator)
    if start:
        file.ledger.understand(_TITLES.fill(file=file.path.name, count=start))
    width = len(rows[0][1])
    if width >= _WRAPPED_FROM and not _rises(np.array([values[0] for _, values in rows])):
        as_columns(file, rows[:-1] or rows)
        file.ledger.assume(_WRAPPED.fill(file=file.path.name, count=width))
        columns, labels = np.concatenate([values for _, values in rows])[np.newaxis], [""]
    else:
        columns, labels = as_columns(file, rows), _labels(file, start, separator, width)
    clocks = 0
    while clocks < len(columns) - 1 and _rises(columns[clocks]):
        clocks += 1
    dt_s = _step(file, columns[:clocks], [number for number, _ in rows])
    return _components(file, columns[clocks:], labels[clocks:], dt_s)


def _first_data_line(file: RecordFile) -> int:
    """Below the last title, which may itself stand under a line of numbers."""
    head = [re.findall(r"[^\s,;|\"']+", line) for line in file.lines[:MAX_HEADER_ROW]]
    numeric = [bool(words) and re.fullmatch(NUMBER, words[0]) is not None for words in head]
    numeric = [
        (first and not re.search(r"[^\W\dEeDd]", line)) or bool(re.match(rf"\s*{NUMBER}-\d*\.", line))
        for first, line in zip(numeric, file.lines, strict=False)
    ]
    if True not in numeric:
        cure = "Give a K-NET, KiK-net, JMA CSV or AT2 file, or columns of numbers."
        raise file.error("this is not an acceleration record", cure)
    return numeric.index(True)


def _labels(file: RecordFile, start: int, separator: str | None, width: int) -> list[str]:
    """What the two lines above the numbers say of each column."""
    labels = [""] * width
    for line in file.lines[max(start - 2, 0) : start]:
        cells = cells_of(re.sub(r"\s+(?=[(\[])", "", line.lstrip("# ")), separator)
        if len(cells := [cell for cell in cells if cell]) == width:
            labels = [f"{label} {cell}".strip() for label, cell in zip(labels, cells, strict=True)]
    return labels


def _rises(column: Floats) -> bool:
    """Whether a column counts time or rows. No acceleration rises nearly all the way."""
    steps = np.diff(column)
    return (
        np.count_nonzero(steps < 0) <= len(steps) // 100 and np.mean(steps > 0) > 0.05
        if len(steps)
        else False
    )


def _step(file: RecordFile, clocks: Floats, lines: list[int]) -> float:
    """The step of a column of times, else the user's. Row numbers are only checked for gaps."""
    for clock in clocks[::-1]:
        steps, mean = np.diff(clock), (clock[-1] - clock[0]) / (len(clock) - 1)
        if len(uneven := np.flatnonzero(np.abs(steps - np.median(steps)) > 0.25 * mean)):
            cure = "Give samples at one time step, with no gap and with enough digits of time."
            raise file.error("the times are not evenly spaced", cure, lines[uneven[0] + 1])
        if mean < 1:
            return float(f"{mean:.6g}")
    if file.dt_s is None:
        cure = _STEP_CURE if file.unit else f"{_STEP_CURE} {_UNIT_CURE}"
        raise file.error("the file is bare numbers, and does not state its time step", cure)
    return file.dt_s


def _components(
    file: RecordFile, columns: Floats, labels: list[str], dt_s: float
) -> list[Component]:
    if len(columns) > _MAX_COLUMNS or any(map(_NOT_ACCELERATION.search, labels)):
        raise file.error(
            f"its {len(columns)} columns are not the accelerations of one record",
            "Keep a column of times, if any, and up to three components.",
        )
    directions = [direction_in(label) for label in labels]
    if len(columns) == _MAX_COLUMNS and VERTICAL not in directions:
        file.ledger.assume(_THIRD.fill(file=file.path.name))
        directions[-1] = VERTICAL
    return [
        Component(column * _gal_per_unit(file, label), dt_s, direction)
        for column, label, direction in zip(columns, labels, directions, strict=True)
    ]


def _gal_per_unit(file: RecordFile, label: str) -> float:
    written = [*bracketed(label), *re.split(r"[\s_]", label)[1:]]
    unit = next((word for word in written if unit_named(word)), file.unit)
    if unit is None:
        raise file.error("the file is bare numbers, and does not state its unit", _UNIT_CURE)
    return file.gal_per(unit)

"""Rows of numbers, with any separator and either decimal mark."""

import re

import numpy as np

from hazardmap._arrays import Floats
from hazardmap._readers.records.component import RecordFile, split_words

_SAMPLE_LINES = 5_000


def separator_of(file: RecordFile, start: int) -> str | None:
    """What stands between values from line `start` on; None for spaces."""
    lines = [line for line in file.lines[start : start + _SAMPLE_LINES] if line.strip()]
    for separator in ";\t|":
        if any(separator in line.strip() for line in lines[:10]):
            return separator
    # An acceleration changes sign, so digits that never do so after a comma are decimals.
    decimals = r'\s*("?[-+]?\d+(,\d+)?([eE][-+]?\d+)?"?(\s+|$))+'
    if any("," in line for line in lines) and not all(re.fullmatch(decimals, x) for x in lines):
        return ","
    return None


def cells_of(line: str, separator: str | None) -> list[str]:
    if separator == "," and '"' in line:
        line = re.sub(r'"([-+]?\d+),(\d+(?:[eE][-+]?\d+)?)"', r"\1.\2", line)
    cells = line.split(separator) if separator else split_words(line.replace(",", "."))
    cells = [cell.strip().strip("\"'").strip().replace(",", ".") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def read_rows(file: RecordFile, start: int, separator: str | None) -> list[tuple[int, list[float]]]:
    """The number and values of each line that is not blank or a note."""
    file.check_length((len(file.lines) - start) // 2)
    rows, margin = [], None
    for number, line in enumerate(file.lines[start:], start + 1):
        cells = cells_of(line, separator)
        if cells and not re.match(r"#(\s|#? ?$)", line):
            margin = next(i for i, cell in enumerate(cells) if cell) if margin is None else margin
            rows.append((number, file.numbers(cells[margin * (not any(cells[:margin])) :], number)))
    if not rows:
        raise file.error("it holds no samples", "Check that it is the right file.")
    return rows


def as_columns(file: RecordFile, rows: list[tuple[int, list[float]]]) -> Floats:
    """Shape (columns, samples). A short row or a gap would shift every later sample."""
    width = len(rows[0][1])
    spacing = min((b[0] - a[0] for a, b in zip(rows, rows[1:], strict=False)), default=1)
    for i, (number, values) in enumerate(rows):
        if len(values) != width:
            cause = f"the line has {len(values)} values, and the first has {width}"
            raise file.error(cause, "Correct it, or get the file again.", number)
        if width == 1 and i and number - rows[i - 1][0] != spacing:
            raise file.error("a value is missing", "Fill or remove the line.", number - 1)
    return np.array([values for _, values in rows]).T

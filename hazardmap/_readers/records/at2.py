"""PEER's AT2, with the header of either the older or the newer database."""

import re

from hazardmap._readers.records.component import (
    NUMBER,
    Component,
    RecordFile,
    direction_in,
    to_float,
)

_SIZES = (
    re.compile(rf"NPTS\s*=\s*(\d{{1,9}})\s*,?\s*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d{{1,9}})[\s,]+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
_HEADER_LINES = 12


def is_at2(file: RecordFile) -> bool:
    return _size_line(file) is not None or file.lines[0].upper().startswith(("PEER ", "PACIFIC E"))


def read_at2(file: RecordFile) -> list[Component]:
    if (found := _size_line(file)) is None:
        raise file.error("the AT2 header does not give NPTS and DT")
    line, count, dt_s = found
    header = [text.strip() for text in file.lines[: line - 1] if text.strip()]
    gal_per_unit = file.gal_per(_unit(file, header[-1] if header else ""))
    values = file.series(line)
    if len(values) < count or values[count:].any():  # Zeros may fill the last line.
        raise file.error(f"it holds {len(values):,} samples, but states {count:,}")
    title = header[-2] if len(header) > 1 else ""
    origin, _, label = re.sub(r"\(.*?\)", "", title).rpartition(",")
    direction = direction_in(label) or "".join(re.findall(r"^\s*(\d{1,3})\s*$", label))
    return [Component(values[:count] * gal_per_unit, dt_s, direction, " ".join(origin.split()))]


def _size_line(file: RecordFile) -> tuple[int, int, float] | None:
    for number, line in enumerate(file.lines[:_HEADER_LINES], 1):
        for pattern in _SIZES:
            if found := pattern.search(line):
                return number, int(found[1]), to_float(found[2])
    return None


def _unit(file: RecordFile, line: str) -> str:
    if kind := re.match("VELOCITY|DISPLACEMENT", line, re.IGNORECASE):
        raise file.error(f"this is a record of {kind[0].lower()}", "Give the .AT2 file.")
    if stated := re.search(r"UNITS OF\s+([^\s.,]+)", line, re.IGNORECASE):
        return stated[1]
    if file.unit is None:
        raise file.error("the AT2 header does not state its unit", 'Give unit, such as "g".')
    return file.unit

"""NIED's CSV of a K-NET or KiK-net record: lines behind ``#``, then rows of time and gal."""

import numpy as np

from hazardmap._readers.records.component import Component, RecordFile, direction_in
from hazardmap._readers.records.knet import KIK_NET_SURFACE, check_duration
from hazardmap._readers.records.rows import Layout, as_columns, layout_of, read_rows

_HEADER_LINES = 40


def is_knet_csv(file: RecordFile) -> bool:
    return any("#K-NET CSV" in line.upper() for line in file.lines[:_HEADER_LINES])


def read_knet_csv(file: RecordFile) -> list[Component]:
    """The sensor's offset is still in the values. Of KiK-net's six, the surface three are taken."""
    layout = layout_of(file)
    rate_hz = _stated(file, layout, "#SamplingFrequency(Hz)")
    start = _line(file, layout, "#Time")
    labels = layout.cells(file.lines[start - 1].lower())
    directions = {
        place: direction
        for place, label in enumerate(labels)
        if (direction := KIK_NET_SURFACE.get(label.removesuffix("(gal)")) or direction_in(label))
    }
    if not directions or not directions.keys() <= set(layout.places):
        raise file.error("the directions do not match the columns below them", line=start)
    columns = as_columns(file, read_rows(file, start, layout), layout)
    check_duration(file, columns.shape[1], _stated(file, layout, "#DurationTime(s)"), rate_hz)
    columns = (columns - columns.mean(axis=1, keepdims=True)) * file.gal_per("gal")
    return [
        Component(columns[layout.places.index(place)], 1 / rate_hz, direction)
        for place, direction in directions.items()
    ]


def _line(file: RecordFile, layout: Layout, label: str) -> int:
    for number, line in enumerate(file.lines[:-1][:_HEADER_LINES], 1):
        if layout.cells(line.lower())[:1] == [label.lower()]:
            return number
    raise file.error(f"the K-NET header has no line {label!r}")


def _stated(file: RecordFile, layout: Layout, label: str) -> float:
    """The number on the line below a label."""
    line = _line(file, layout, label)
    (value,) = file.numbers(["".join(layout.cells(file.lines[line])).lstrip("#")], line + 1)
    if not 0 < value < np.inf:
        raise file.error(f"{value:g} is not a possible {label[1:]}", line=line + 1)
    return value

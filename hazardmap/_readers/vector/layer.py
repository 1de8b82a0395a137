"""What each GIS format gives the vector reader."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Shapes = NDArray[np.object_]

# Padding and line breaks, and the half surrogates that JSON can spell but no encoding can write.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff]+")


class Content(NamedTuple):
    shapes: Shapes
    """In the file's own coordinates; None for a feature that has no geometry."""
    columns: list[list[str]]
    """The text of each field, feature by feature."""
    crs: str | None
    format: str


class Layer(NamedTuple):
    name: str
    fields: list[str]
    geometry_type: str
    """Such as ``"MultiPolygon"``; ``"Unknown"`` if it may be any, and empty if there is none."""
    load: Callable[[], Content]


def as_text(value: object) -> str:
    """An attribute as it would be typed: a code stored as 18201.0 is ``18201``."""
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return _UNPRINTABLE.sub(" ", str(value)).strip()

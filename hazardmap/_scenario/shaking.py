"""``[shaking]`` and ``[motion]``: how hard the ground shakes, and with what record."""

from typing import Literal

from hazardmap._scenario.section import InputPath, InputPaths, Section, TableSection
from hazardmap._shaking.motion import Measure


class ShakingSettings(TableSection):
    path: InputPath | None = None
    value: float | None = None
    field: str | int | None = None
    measure: Measure
    unit: str | None = None
    level: Literal["surface", "bedrock"] = "surface"
    sampling: Literal["centre", "max"] = "centre"


class MotionSettings(Section):
    record: InputPaths | None = None

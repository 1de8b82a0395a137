"""The soil of a map as a table, for ``hazardmap columns``."""

from pathlib import Path

from hazardmap._arrays import chunks
from hazardmap._errors import InputError
from hazardmap._ledger import Ledger
from hazardmap._pipeline.inputs import Land, read_land
from hazardmap._pipeline.workspace import workspace
from hazardmap._scenario.scenario import Scenario
from hazardmap._text import Text
from hazardmap._writers.soil_table import write_soil_table

_EXCEL_ROWS = 1_048_576
_CELLS_AT_ONCE = 16_384
_LEFT_OUT = Text(
    "{cells:,} cells of the map have no soil column, and so no row. Keep boundaries or bbox under "
    "[grid], so that they are still shown as having no data.",
    "地図のうち{cells:,}メッシュは柱状図がなく、表に行がない。「データなし」と表示するには、"
    "[grid] の boundaries または bbox を指定しておく。",
)
_TOO_LONG = Text(
    "The table has more rows than Excel opens, and saving it there would lose the rest. "
    "To edit it, write one area at a time.",
    "表の行数がExcelの上限を超えており、Excelで保存すると残りの行が失われる。"
    "区域ごとに書き出して編集する。",
)


def export_columns(
    scenario: Scenario, path: Path, skip_invalid: bool, overwrite: bool
) -> tuple[int, Ledger]:
    """Write the table, and give its number of rows."""
    if path.suffix.lower() != ".csv":
        raise InputError("the table is written as CSV", "End its name with .csv.", path)
    ledger = Ledger(skip_invalid)
    with workspace(path.parent, overwrite) as space:
        space.refuse_existing([path.name])
        land = read_land(scenario, ledger, space.scratch)
        names = [curve.name for curve in land.curves]
        rows = write_soil_table(land.soil, land.extent.codes, space.staged / path.name, names)
        _tell_gaps(land, rows, ledger)
        space.publish(ledger.files)
    return rows, ledger


def _tell_gaps(land: Land, rows: int, ledger: Ledger) -> None:
    parts = chunks(land.extent.codes, _CELLS_AT_ONCE)
    if cells := sum(int((land.soil.take(part).index < 0).sum()) for part in parts):
        ledger.warn(_LEFT_OUT.fill(cells=cells))
    if rows >= _EXCEL_ROWS:
        ledger.warn(_TOO_LONG)

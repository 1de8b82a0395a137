"""The tables of the printed sheet. They are rounded, and the CSV files are not."""

from collections.abc import Sequence

import numpy as np

from hazardmap._arrays import Ints
from hazardmap._liquefaction.index import CLASS_LIMITS
from hazardmap._liquefaction.screening import Verdict
from hazardmap._results import slice_fields as sf
from hazardmap._results.calculation import Calculation, Table
from hazardmap._results.layout import Field
from hazardmap._text import Text
from hazardmap._writers.figures.style import MUTED
from hazardmap._writers.sheet.findings import BLANK, FL_LIMIT, number, shown
from hazardmap._writers.sheet.grid import Cell, Grid, header
from hazardmap._writers.sheet.paper import SMALL_PT, Paper
from hazardmap._writers.sheet.profiles import LIQUEFIES

_SIZE_PT = 6.0
_MOST_ROWS = 250
_ASSUMED = Text(
    "* Assumed from the soil's name, not measured. Top and base are from the collar. z is the "
    "depth of the slice's middle below level ground.",
    "* は実測値ではなく土質名からの推定値。上端・下端は孔口からの深さ、z は地表面から分割層の"
    "中央までの深さ。",
)
_TOO_DEEP = Text(
    "The {count:,} slices below 20 m are not assessed. They are in {file}.",
    "深さ20 mより深い{count:,}層は判定対象外で、{file} に示す。",
)
_THE_REST = Text("The other {count:,} rows are in {file}.", "残りの{count:,}行は {file} に示す。")
_SHARES = {sf.SOIL: 2.9, sf.TOP: 0.95, sf.BOTTOM: 0.95, sf.N_VALUE: 0.8, sf.PLASTICITY: 0.8}


def list_resistance(paper: Paper, calculation: Calculation, file: str) -> None:
    slices, rows = calculation.slices, _within_20_m(calculation)
    soil = [sf.TOP, sf.BOTTOM, sf.DEPTH, sf.SOIL, sf.N_VALUE, sf.FINES, sf.PLASTICITY, sf.D50]
    soil += [] if np.isnan(slices[sf.D10][rows]).all() else [sf.D10]
    soil += [sf.UNIT_WEIGHT, sf.TOTAL_STRESS, sf.EFFECTIVE_STRESS]
    soil += [sf.COLLAR_STRESS] if calculation.embankment_m else []
    steps = [sf.N1, sf.NA, sf.RL, sf.CW, sf.R]
    shares = [_SHARES.get(f, 1.2 if "kN" in f.label.en else 1.05) for f in (*soil, *steps)]
    paper.heading(Text("Soil, stresses and resistance", "土質・上載圧・動的せん断強度比"), 1.5)
    grid = Grid(paper, shares, _SIZE_PT, [header([*soil, *steps])])
    for i in rows[:_MOST_ROWS]:
        cells = [_cell(paper, calculation, field, i) for field in soil]
        grid.add(cells + _if_assessed(paper, calculation, steps, i))
    grid.close()
    paper.note(_ASSUMED)
    _tell_the_rest(paper, len(rows), file)
    if deeper := len(calculation) - len(rows):
        paper.note(_TOO_DEEP.fill(count=deeper, file=file))


def list_indices(paper: Paper, calculation: Calculation, file: str) -> None:
    routes, rows = calculation.routes, _within_20_m(calculation)
    place, shared = [sf.DEPTH, sf.THICKNESS], [sf.WEIGHT, sf.R]
    own = [field for route in routes for field in (route.load, route.fl, route.share)]
    lead = len(place) + len(shared)
    titles = [Cell("", lead), *(Cell(route.method.theme.title, 3) for route in routes)]
    paper.heading(Text("Load, FL and PL", "地震時せん断応力比・FL値・PL値"), 1.5)
    grid = Grid(paper, [1.0] * (lead + len(own)), SMALL_PT, [titles, header(place + shared + own)])
    for i in rows[:_MOST_ROWS]:
        cells = [_cell(paper, calculation, field, i) for field in place]
        grid.add(cells + _if_assessed(paper, calculation, shared + own, i))
    sums = (number(calculation.value(r.method.theme.value), 2, CLASS_LIMITS) for r in routes)
    paper.rule(paper.top)
    grid.add([Cell("", lead), *(Cell(f"PL = {pl}", 3) for pl in sums)])
    grid.close()
    _tell_the_rest(paper, len(rows), file)


def list_table(paper: Paper, table: Table, file: str) -> None:
    """A method's own table."""
    grid = Grid(paper, [1.0] * len(table), SMALL_PT, [header(table)])
    rows = list(zip(*table.values(), strict=True))
    for row in rows[:_MOST_ROWS]:
        grid.add([Cell(shown(f, v, paper.language)) for f, v in zip(table, row, strict=True)])
    grid.close()
    _tell_the_rest(paper, len(rows), file)


def _within_20_m(calculation: Calculation) -> Ints:
    return np.flatnonzero(calculation.slices[sf.VERDICT] != Verdict.TOO_DEEP)


def _tell_the_rest(paper: Paper, rows: int, file: str) -> None:
    if rows > _MOST_ROWS:
        paper.note(_THE_REST.fill(count=rows - _MOST_ROWS, file=file))


def _if_assessed(
    paper: Paper, calculation: Calculation, fields: Sequence[Field], i: int
) -> list[Cell]:
    """The slice's numbers, or in their place the reason that it has none."""
    verdict = calculation.slices[sf.VERDICT][i]
    if verdict == Verdict.ASSESSED:
        return [_cell(paper, calculation, field, i) for field in fields]
    return [Cell(sf.VERDICT.categories[verdict].label, len(fields), "center", MUTED)]


def _cell(paper: Paper, calculation: Calculation, field: Field, i: int) -> Cell:
    value = calculation.slices[field][i]
    if any(field == route.fl for route in calculation.routes):
        text = number(value, field.decimals, [FL_LIMIT])
        return Cell(text, fill=LIQUEFIES if value <= FL_LIMIT else None)
    text = shown(field, value, paper.language)
    if field.name in calculation.assumed and calculation.assumed[field.name][i]:
        text = "*" + text.removeprefix(BLANK)
    return Cell(text, align="left" if field.kind == "text" else "right")

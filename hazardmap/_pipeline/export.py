"""The soil of a map as a table, for ``hazardmap columns``."""

from pathlib import Path

from hazardmap._errors import InputError
from hazardmap._ledger import Ledger
from hazardmap._pipeline.inputs import read_land
from hazardmap._pipeline.workspace import workspace
from hazardmap._scenario.scenario import Scenario
from hazardmap._writers.soil_table import write_soil_table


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
        space.publish(ledger.files)
    return rows, ledger

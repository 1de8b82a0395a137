"""``hazardmap explain``: read a scenario's inputs, and write the sheet of one site."""

from pathlib import Path
from typing import NamedTuple

from hazardmap._ledger import Ledger
from hazardmap._pipeline.assumptions import basis_caption, shaking_caption
from hazardmap._pipeline.explain.calculation import calculate, case_if_any
from hazardmap._pipeline.explain.equations import equations
from hazardmap._pipeline.explain.subject import locate, skipped_from
from hazardmap._pipeline.inputs import Inputs, read_inputs
from hazardmap._pipeline.job import Job, Tile
from hazardmap._pipeline.methods import METHODS
from hazardmap._pipeline.threads import limited_to
from hazardmap._pipeline.workspace import workspace
from hazardmap._results.calculation import Chapter, Sheet, Subject
from hazardmap._results.sheet import Detail
from hazardmap._scenario.scenario import Scenario
from hazardmap._writers.sheet.document import write_document
from hazardmap._writers.sheet.tables import write_tables


class Explained(NamedTuple):
    sheet: Sheet
    ledger: Ledger
    files: list[str]


def explain(
    scenario: Scenario, wanted: str, folder: Path, skip_invalid: bool, overwrite: bool
) -> Explained:
    """`wanted` is a mesh code, or the id or name of a borehole."""
    with workspace(folder, overwrite) as space, limited_to(1):
        inputs = read_inputs(scenario, space.scratch, skip_invalid)
        subject, tile = locate(inputs, wanted)
        whole = [f"{subject.stem}.{kind}" for kind in ("pdf", "png", "csv")]
        # A page left by an earlier sheet with other methods would pass for part of this one.
        parts = [f"{subject.stem}.{name}.{kind}" for name in METHODS for kind in ("png", "csv")]
        space.refuse_existing([*whole, *parts])
        sheet = sheet_of(inputs, subject, tile)
        write_tables(sheet, space.staged)
        write_document(sheet, space.staged)
        files = [name for name in (*whole, *parts) if (space.staged / name).exists()]
        space.publish(inputs.ledger.files, parts, last=whole[0])
    return Explained(sheet, inputs.ledger, files)


def sheet_of(inputs: Inputs, subject: Subject, tile: Tile) -> Sheet:
    scenario, ledger = inputs.job.scenario, inputs.ledger
    calculation = calculate(inputs.job, tile)
    return Sheet(
        subject=subject,
        calculation=calculation,
        chapters=_chapters(inputs.job, tile),
        mesh=inputs.mesh.name,
        language=scenario.output.language,
        title=scenario.output.title,
        soil_file=scenario.soil.columns.name if scenario.soil.columns else None,
        shaking=shaking_caption(scenario, inputs.shaking.span),
        basis=basis_caption(scenario),
        equations=equations(scenario, calculation.embankment_m > 0),
        assumptions=tuple(ledger.assumptions),
        warnings=tuple(ledger.warnings),
        skipped=skipped_from(tile, ledger.rejections),
    )


def _chapters(job: Job, tile: Tile) -> tuple[Chapter, ...]:
    case, plan = case_if_any(job, tile), job.plan
    listed = {step.name: step.outputs(job.scenario).fields for step in plan.steps}
    return tuple(
        Chapter(m.name, m.title, listed.get(m.name, ()), m.detail(case) if case else Detail())
        for m in plan.involved
    )

"""The arguments that subcommands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

ScenarioFile = Annotated[Path, Argument(metavar="SCENARIO.toml", help="The scenario.")]
OutDir = Annotated[
    Path, Option("--output", "-o", metavar="DIR", help="The folder for the outputs.")
]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace earlier outputs.")]
SkipInvalid = Annotated[
    bool,
    Option("--skip-invalid", help="List bad rows of a table and go on. Their cells get no PL."),
]
Workers = Annotated[
    int | None, Option(min=1, max=1024, metavar="N", help="Threads. By default, one a core.")
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Compute on this Dask scheduler's workers.")
]

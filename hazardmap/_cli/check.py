"""``hazardmap check``."""

from collections.abc import Sequence

from hazardmap._cli.options import ScenarioFile, SkipInvalid
from hazardmap._ledger import Rejection, by_reason


def check(scenario: ScenarioFile, skip_invalid: SkipInvalid = False) -> None:
    """Read every input, and say what was understood, assumed and rejected."""
    from hazardmap._pipeline.survey import survey
    from hazardmap._readers.scenario import read_scenario

    settings = read_scenario(scenario, {})
    ledger, language = survey(settings, skip_invalid), settings.output.language
    _section("Understood", [text(language) for text in ledger.understood])
    _section("Assumed", [text(language) for text in ledger.assumptions])
    _section(
        "Rejected", [_told(kind) for kind in by_reason(ledger.rejections)], len(ledger.rejections)
    )
    _section("Warnings", [text(language) for text in ledger.warnings])
    print(f"{scenario} is ready to run{' with --skip-invalid' if skip_invalid else ''}.")


def _told(kind: list[Rejection]) -> str:
    """The first in full, then where the others are."""
    places = [": ".join(filter(None, (entry.file, entry.place))) for entry in kind]
    return "\n      also ".join([f"{places[0]}: {kind[0].reason}", *places[1:]])


def _section(title: str, lines: Sequence[str], count: int = 0) -> None:
    if lines:
        print(
            f"{title} ({count or len(lines):,})", *(f"  - {line}" for line in lines), "", sep="\n"
        )

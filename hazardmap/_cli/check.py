"""``hazardmap check``."""

from collections.abc import Sequence

from hazardmap._cli.options import ScenarioFile, SkipInvalid


def check(scenario: ScenarioFile, skip_invalid: SkipInvalid = False) -> None:
    """Read every input, and say what was understood, assumed and rejected."""
    from hazardmap._pipeline.survey import survey
    from hazardmap._readers.scenario import read_scenario

    settings = read_scenario(scenario, {})
    ledger, language = survey(settings, skip_invalid), settings.output.language
    _section("Understood", [text(language) for text in ledger.understood])
    _section("Assumed", [text(language) for text in ledger.assumptions])
    _section("Rejected", [": ".join(filter(None, entry)) for entry in ledger.rejections])
    _section("Warnings", [text(language) for text in ledger.warnings])
    print(f"{scenario} is ready to run{' with --skip-invalid' if skip_invalid else ''}.")


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        print(f"{title} ({len(lines):,})", *(f"  - {line}" for line in lines), "", sep="\n")

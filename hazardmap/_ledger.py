"""What a run read, assumed and skipped, so that every number can be traced."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from hazardmap._errors import InputError
from hazardmap._text import Text


class Rejection(NamedTuple):
    file: str
    place: str
    reason: str


def by_reason(rejections: list[Rejection]) -> list[list[Rejection]]:
    """Rejections whose reasons differ only in their numbers go together, the commonest first."""
    kinds: dict[str, list[Rejection]] = {}
    for rejection in rejections:
        kinds.setdefault(re.sub(r"[\d.]+", "", rejection.reason), []).append(rejection)
    return sorted(kinds.values(), key=len, reverse=True)


@dataclass
class Ledger:
    """Readers write here. `check`, ``run.json``, ``rejected.csv`` and the report read from here."""

    skip_invalid: bool = False
    files: list[Path] = field(default_factory=list)
    """Every file on disk that the result depends on. Each is checksummed."""
    understood: list[Text] = field(default_factory=list)
    """How each input was read: format, encoding, columns, counts."""
    assumptions: list[Text] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    """Things that the user should act on, such as soil names that we do not know."""
    rejections: list[Rejection] = field(default_factory=list)

    def used(self, path: Path) -> None:
        self.files.append(path)

    def understand(self, text: Text) -> None:
        self.understood.append(text)

    def assume(self, text: Text) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def warn(self, text: Text) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def reject(self, error: InputError) -> None:
        """List something that is skipped and never stops a run, such as an unusable borehole."""
        reason = str(InputError(error.cause, error.cure))
        self.rejections.append(Rejection(error.file, error.place, reason))

    def invalid(self, error: InputError) -> None:
        """A bad row of a table: stop, or with ``--skip-invalid`` list it and go on."""
        if not self.skip_invalid:
            cure = f"{error.cure} Or pass --skip-invalid to list such rows and go on.".lstrip()
            raise InputError(error.cause, cure, error.file, error.place)
        self.reject(error)

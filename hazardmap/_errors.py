"""The errors that a user can cure. Any other exception is a fault in hazardmap."""

from os import PathLike, fspath


class HazardmapError(Exception):
    """Base of the errors that the command reports with exit status 2."""


class InputError(HazardmapError, ValueError):
    """Bad input, told as file, place, cause and cure.

    `place` is a row, key or element, such as ``"row 12, n_value"``.
    """

    def __init__(
        self, cause: str, cure: str = "", file: str | PathLike[str] = "", place: str = ""
    ) -> None:
        super().__init__(cause, cure, fspath(file), place)
        self.cause, self.cure, self.file, self.place = cause, cure, fspath(file), place

    def __str__(self) -> str:
        told = ": ".join(part for part in (self.file, self.place, self.cause) if part)
        return f"{told.rstrip('.')}. {self.cure}".rstrip()


class OutputError(HazardmapError):
    """The outputs could not be put in place. Earlier ones are untouched."""

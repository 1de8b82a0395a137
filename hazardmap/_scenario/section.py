"""What the sections of a scenario have in common."""

import codecs
from pathlib import Path
from typing import Annotated, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationInfo,
    field_validator,
)

_CODECS = {"ansi": "cp932", "windows-31j": "cp932"}


class Section(BaseModel):
    """Settings that refuse unknown keys. A validator raises `ValueError("cause. Cure.")`."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _resolve(path: Path, info: ValidationInfo) -> Path:
    folder = (info.context or {}).get("folder", Path.cwd())
    found = Path(folder, str(path).replace("\\", "/")).expanduser().resolve()
    if not found.exists():
        raise ValueError(f"{found} does not exist. Paths are relative to the scenario file.")
    return found


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


InputPath = Annotated[Path, AfterValidator(_resolve)]
"""An existing file or folder, made absolute."""
InputPaths = Annotated[tuple[InputPath, ...], BeforeValidator(_listed)]
"""One `InputPath` or a list of them."""


class TableSection(Section):
    """A section that names tables, with the keys that settle an ambiguous one."""

    sheet: str | None = None
    """The worksheet or GeoPackage layer, where there are several."""
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            codec = codecs.lookup(_CODECS.get(name.lower(), name)).name
            "a".encode(codec)
        except (LookupError, ValueError):
            raise ValueError(
                f'{name!r} is not an encoding. Use one such as "utf-8", "cp932" or "euc_jp".'
            ) from None
        # What Windows calls Shift_JIS also has ①, ㎜ and Ⅲ.
        return "cp932" if codec == "shift_jis" else codec

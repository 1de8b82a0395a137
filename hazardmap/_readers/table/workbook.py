"""Excel and OpenDocument workbooks."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from python_calamine import CalamineSheet, CalamineWorkbook

from hazardmap._errors import InputError
from hazardmap._readers.limits import MAX_HEADER_ROW, MAX_WORKBOOK_BYTES
from hazardmap._readers.table.headers import Column, find_header
from hazardmap._readers.table.source import BATCH_ROWS, Block, Sheet, block_of
from hazardmap._readers.text import opened


class Workbook:
    decimal: str | None = None

    def __init__(self, path: Path, columns: Sequence[Column], choice: Sheet) -> None:
        with opened(path, MAX_WORKBOOK_BYTES) as stream, _as_input_error(path):
            book = CalamineWorkbook.from_filelike(stream)
            sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
            headers = {
                name: find_header(_rows(sheet, MAX_HEADER_ROW), columns)
                for name, sheet in sheets.items()
            }
            name = choice.choose(headers, columns, path)
            self._rows = _rows(sheets[name])
        self.header = headers[name]
        self.format = f"Excel, {name}"

    def blocks(self, wanted: Mapping[int, Column]) -> Iterator[Block]:
        for start in range(self.header.rows, len(self._rows), BATCH_ROWS):
            rows = enumerate(self._rows[start : start + BATCH_ROWS], start + 1)
            yield block_of(rows, self.header, wanted)


@contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # calamine's panics are not an `Exception`.
        cure = "Open it in Excel and save it again, with no password."
        raise InputError(f"this is not a readable workbook ({error})", cure, path) from None


def _rows(sheet: CalamineSheet, count: int | None = None) -> list[list[str]]:
    return [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False, nrows=count)]


def _text(value: object) -> str:
    """A cell as text. A number's exponent says that its point is no thousands mark."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    return str(value)

"""Finding the header row, and telling which column each header names."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from hazardmap._readers.table.units import Units

_BRACKETS = re.compile(r"[(\[{<【〔]([^)\]}>】〕]*)[)\]}>】〕]")
_PUNCTUATION = re.compile(r"[\s_\-‐−–./^,:;*#・'\"()\[\]{}<>【】〔〕\ufeff\u200b]")
_COMMENT = re.compile(r"#(\s|#|$)|※|注\d*[):.\s]")


def plain(text: str) -> str:
    """Text with full-width characters narrowed, every dash a hyphen, and no space around it."""
    if not text.isascii():
        text = re.sub("[‐−–—―]", "-", unicodedata.normalize("NFKC", text))
        text = re.sub("[\ufeff\u200b]", "", text)
    return text.strip()


def key(text: str) -> str:
    """What is left of a name without case, width, spaces and punctuation."""
    return _PUNCTUATION.sub("", plain(text).casefold())


@dataclass(frozen=True, eq=False)
class Column:
    """A column that a reader looks for."""

    name: str
    aliases: tuple[str, ...] = ()
    """Other headers, without their unit. They are compared by `key`."""
    units: Units | None = None
    """The units that are converted; others are refused. None leaves them to the caller."""
    required: bool = False
    kind: Literal["number", "code", "text"] = "number"
    """What clean values look like. Only speed depends on it, and the zeros of an id like 007."""
    preferred: tuple[str, ...] = ()
    """Aliases that, like `name`, win where several headers could be this column."""
    hint: str = ""
    """Added to the cure when a required column is missing."""

    @cached_property
    def factors(self) -> dict[str, float]:
        return {key(unit): float(factor) for unit, factor in (self.units or {}).items()}

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The key of every header for this column, with the unit that it ends in, if any."""
        stems = [key(alias) for alias in self.aliases]
        found = {stem + key(unit): unit for stem in stems for unit in self.units or () if key(unit)}
        own = next(iter(self.units)) if self.units and key(self.name) in found else ""
        return found | dict.fromkeys(stems, "") | {key(self.name): own}

    def units_in(self, header: str) -> list[str] | None:
        """The units that a header states, or None if it does not name this column."""
        text = plain(header)
        if key(text) in self.spellings and not _BRACKETS.search(text):
            return [unit] if (unit := self.spellings[key(text)]) else []
        if self.spellings.get(key(text)) == "":  # The brackets are part of the name: 深度(上端).
            return []
        stem = key(_BRACKETS.sub("", text))
        if stem not in self.spellings:
            return None
        remarks = [part for part in _BRACKETS.findall(text) if self.spellings.get(key(part)) != ""]
        return [unit for unit in (self.spellings[stem], *remarks) if key(unit)]

    def resembles(self, header: str) -> bool:
        """Whether a header is one slip of the finger from this column's. D60 is not D50."""
        typed = key(_BRACKETS.sub("", plain(header)))
        return any(
            min(len(typed), len(known)) >= 5
            and re.findall(r"\d", typed) == re.findall(r"\d", known)
            and _one_slip(typed, known)
            for known in self.spellings
        )


def _one_slip(a: str, b: str) -> bool:
    """One letter added, dropped or changed, or two swapped."""
    same = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
    if same is None:
        return abs(len(a) - len(b)) == 1
    a, b = a[same:], b[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]


def bracketed(header: str) -> list[str]:
    return _BRACKETS.findall(plain(header))


def is_comment(cells: Sequence[str]) -> bool:
    """Whether a row is a note. ``#12`` with other values beside it is data."""
    filled = [cell for cell in cells if cell.strip()]
    first = plain(filled[0]) if filled else ""
    if first.startswith("#") and len(filled) == 1:
        return True
    return bool(_COMMENT.match(first)) and not first.startswith("###" * 2)


class Header(NamedTuple):
    cells: list[str]
    rows: int
    """The rows before the data: titles, the header and any row of units."""
    named: frozenset[str]
    """The columns that it names."""

    def lacks(self, columns: Sequence[Column]) -> list[Column]:
        return [column for column in columns if column.required and column.name not in self.named]

    @property
    def rank(self) -> tuple[int, int]:
        return len(self.named), sum(map(bool, self.cells))


def header_of(cells: Sequence[str], columns: Sequence[Column], rows: int = 0) -> Header:
    cells = [" ".join(cell.split()) for cell in cells]
    named = {c.name for cell in cells if cell for c in columns if c.units_in(cell) is not None}
    return Header(cells, rows, frozenset(named))


def find_header(rows: Sequence[Sequence[str]], columns: Sequence[Column]) -> Header:
    """The first row that names all required columns, else the one that comes closest.

    It may be a comment, as in J-SHIS files.
    """
    best = Header([], 0, frozenset())
    for header in _candidates(rows, columns):
        remark = header.cells[0].startswith("#")
        complete = len(header.named) > 1 and not header.lacks(columns) and not remark
        if complete or header.rank > best.rank:
            best = header._replace(cells=[header.cells[0].lstrip("# "), *header.cells[1:]])
        if complete:
            break
    return _with_units(best, rows[best.rows], columns) if best.rows < len(rows) else best


def _candidates(rows: Sequence[Sequence[str]], columns: Sequence[Column]) -> Iterator[Header]:
    for number, cells in enumerate(rows, 1):
        if any(cell.strip() for cell in cells):
            yield header_of(cells, columns, number)


def _with_units(header: Header, below: Sequence[str], columns: Sequence[Column]) -> Header:
    """Take in a row of units under the header."""
    known = {unit for column in columns for unit in column.factors if unit}
    if not any(key(cell) in known or _BRACKETS.fullmatch(plain(cell)) for cell in below):
        return header
    if is_comment(below) or any(re.match(r"[-+]?\.?\d", plain(cell)) for cell in below):
        return header
    cells = list(header.cells)
    for index, unit in enumerate(below[: len(cells)]):
        if cells[index] and key(unit):
            cells[index] += f" ({_BRACKETS.sub(lambda found: found[1], plain(unit))})"
    return header._replace(cells=cells, rows=header.rows + 1)

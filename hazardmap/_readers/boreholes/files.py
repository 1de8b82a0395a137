"""The XML files in folders and zips. A zip is read in memory, so nothing is ever extracted."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import BinaryIO, NamedTuple

from hazardmap._errors import InputError
from hazardmap._ledger import Ledger
from hazardmap._readers import limits
from hazardmap._readers.text import opened

_UNREAD_ARCHIVES = (".lzh", ".7z", ".rar", ".tar", ".tgz", ".gz", ".cab", ".iso")
_WANTED = (".xml", ".zip", *_UNREAD_ARCHIVES)
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
)
_ENCRYPTED, _UTF8_NAMES = 0x1, 0x800
_UNPACK = "Unpack it, and name the folder."


class Document(NamedTuple):
    file: str
    """As messages show it. A zip's member follows the zip's own path."""
    parts: tuple[str, ...]
    """Its folders and its name, with no extensions. A zip counts as a folder."""
    data: bytes
    named: bool
    """Whether the scenario names this very file."""


class _ExpansionError(InputError):
    """Stops the run: going on would map whichever holes came first."""


def documents(paths: Iterable[Path], ledger: Ledger) -> Iterator[Document]:
    """Each XML file once, in a fixed order. What cannot be opened is listed in the ledger."""
    seen: set[str] = set()
    for given in paths:
        for path in _walk(given, seen, ledger) if given.is_dir() else [given]:
            if _first_visit(path, seen):
                try:
                    yield from _on_disk(path, path == given, ledger)
                except _ExpansionError:
                    raise
                except InputError as error:
                    ledger.reject(error)


def _first_visit(path: Path, seen: set[str]) -> bool:
    before = len(seen)
    seen.add(os.path.realpath(path))
    return len(seen) > before


def _walk(folder: Path, seen: set[str], ledger: Ledger) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        cause = f"the folder cannot be read ({error.strerror})"
        ledger.reject(InputError(cause, "Check its permissions.", error.filename))

    for parent, folders, names in os.walk(folder, onerror=unreadable, followlinks=True):
        folders[:] = [name for name in sorted(folders) if _first_visit(Path(parent, name), seen)]
        yield from (Path(parent, name) for name in sorted(names) if _wanted(name))


def _wanted(name: str) -> bool:
    """macOS adds a ``._`` twin of every file, which holds no XML."""
    return name.lower().endswith(_WANTED) and not name.startswith("._")


def _refuse_other_archives(file: str) -> None:
    if file.lower().endswith(_UNREAD_ARCHIVES):
        raise InputError("only zip archives are read", _UNPACK, file)


def _on_disk(path: Path, named: bool, ledger: Ledger) -> Iterator[Document]:
    _refuse_other_archives(str(path))
    if not path.is_file():
        raise InputError("this is a broken link, or not a file", "Copy the file again.", path)
    parts = (*path.parent.parts[1:], path.stem)
    zipped = path.suffix.lower() == ".zip"
    with opened(path, limits.MAX_TABLE_BYTES if zipped else limits.MAX_BOREHOLE_BYTES) as stream:
        ledger.used(path)
        if zipped:
            yield from _Unzipper(path, ledger).read(stream, str(path), parts, 1)
        else:
            yield Document(str(path), parts, stream.read(), named)


class _Unzipper:
    """Reads a zip on disk, and the zips inside it, within one allowance of expanded bytes."""

    def __init__(self, path: Path, ledger: Ledger) -> None:
        self._path, self._ledger = path, ledger
        self._left = max(limits.FREE_ZIP_BYTES, limits.MAX_ZIP_EXPANSION * path.stat().st_size)

    def read(
        self, stream: BinaryIO, file: str, parts: tuple[str, ...], nesting: int
    ) -> Iterator[Document]:
        if nesting > limits.MAX_ZIP_NESTING:
            cause = f"zips are nested deeper than the limit of {limits.MAX_ZIP_NESTING}"
            raise InputError(cause, _UNPACK, file)
        try:
            archive = zipfile.ZipFile(stream)
        except _ZIP_FAULTS:
            raise InputError("the zip is damaged or cut short", "Get it again.", file) from None
        members = [(_name(info), info) for info in archive.infolist()]
        members = sorted((m for m in members if _wanted(m[0].name)), key=lambda m: m[0])
        self._spend(sum(info.file_size for name, info in members if _is_read(name)))
        for name, info in members:
            inner, inner_parts = f"{file}/{name}", (*parts, *name.parent.parts, name.stem)
            try:
                if name.suffix.lower() == ".zip":
                    data = _extract(archive, info, inner, limits.MAX_INNER_ZIP_BYTES)
                    yield from self.read(io.BytesIO(data), inner, inner_parts, nesting + 1)
                else:
                    data = _extract(archive, info, inner, limits.MAX_BOREHOLE_BYTES)
                    yield Document(inner, inner_parts, data, False)
            except _ExpansionError:
                raise
            except InputError as error:
                self._ledger.reject(error)

    def _spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            cause = f"the zip expands past the limit of {limits.MAX_ZIP_EXPANSION} times its size"
            raise _ExpansionError(cause, "Check that it is the right file.", self._path)


def _is_read(name: PurePosixPath) -> bool:
    return name.suffix.lower() not in _UNREAD_ARCHIVES


def _name(info: zipfile.ZipInfo) -> PurePosixPath:
    """Japanese Windows writes cp932 names and macOS UTF-8 ones, and neither says so."""
    name = info.orig_filename  # on Windows, `filename` has lost the second byte of 表 and ソ
    if not info.flag_bits & _UTF8_NAMES:
        raw = name.encode("cp437")
        try:
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            name = raw.decode("cp932", "replace")
    return PurePosixPath(name.replace("\\", "/").lstrip("/"))


def _extract(archive: zipfile.ZipFile, info: zipfile.ZipInfo, file: str, limit_bytes: int) -> bytes:
    _refuse_other_archives(file)
    if info.flag_bits & _ENCRYPTED:
        raise InputError("the zip needs a password", _UNPACK, file)
    # zipfile bounds the memory that it takes only for these two.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the zip uses a compression other than Deflate", _UNPACK, file)
    if info.file_size > limit_bytes:
        cause = f"the file is larger than the limit of {limit_bytes >> 20:,} MB"
        raise InputError(cause, "Check that it is the right file.", file)
    try:
        with archive.open(info) as member:
            return member.read(info.file_size + 1)
    except _ZIP_FAULTS:
        raise InputError("the zip is damaged at this file", "Get it again.", file) from None

"""The GIS files in a zip, copied out under names of our own so that none can leave the folder."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from hazardmap._errors import InputError
from hazardmap._readers.limits import MAX_VECTOR_BYTES

_UTF8_NAME = 0x800
_KINDS = {  # In order of preference: agencies put one layer in a zip in several formats.
    ".shp": (".shp", ".shx", ".dbf", ".prj", ".cpg"),
    ".gpkg": (".gpkg",),
    ".geojson": (".geojson",),
    ".json": (".json",),
}
_BOUNDED = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # zipfile limits the memory of no other
_FAULTS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError)


def holds_layers(path: Path) -> bool:
    with _opened(path) as archive:
        return any(name.suffix.lower() in _KINDS for name in _members(archive))


def unpack(path: Path, folder: Path) -> dict[Path, str]:
    """The main file of each layer in `folder`, with its name in the zip."""
    with _opened(path) as archive:
        members = _members(archive)
        kind = next((k for k in _KINDS if any(n.suffix.lower() == k for n in members)), ".shp")
        wanted = {n: entry for n, entry in members.items() if n.suffix.lower() in _KINDS[kind]}
        if sum(entry.file_size for entry in wanted.values()) > MAX_VECTOR_BYTES:
            cause = f"unzipped, it is larger than the limit of {MAX_VECTOR_BYTES >> 20:,} MB"
            raise InputError(cause, "Keep only the study area.", path)
        if any(entry.compress_type not in _BOUNDED for entry in wanted.values()):
            raise InputError("the zip uses a compression other than Deflate", "Unzip it.", path)
        stems: dict[str, int] = {}
        layers = {}
        for name, entry in wanted.items():
            number = stems.setdefault(str(name.with_suffix("")).lower(), len(stems))
            target = folder / f"{number}{name.suffix.lower()}"
            with archive.open(entry) as packed, target.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
            if target.suffix == kind:
                layers[target] = name.stem
        return layers


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except InputError:
        raise
    except (*_FAULTS, ValueError) as error:
        cause = f"the zip is damaged or has a password ({error})"
        raise InputError(cause, "Unzip it, or get it again.", path) from None


def _members(archive: zipfile.ZipFile) -> dict[PurePosixPath, zipfile.ZipInfo]:
    named = {PurePosixPath(_name(entry).replace("\\", "/")): entry for entry in archive.infolist()}
    return {name: entry for name, entry in named.items() if not name.name.startswith("._")}


def _name(entry: zipfile.ZipInfo) -> str:
    if not entry.flag_bits & _UTF8_NAME:
        for encoding in ("utf-8", "cp932"):
            with suppress(UnicodeError):
                return entry.orig_filename.encode("cp437").decode(encoding)
    return entry.filename

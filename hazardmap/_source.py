"""Checksums of the program's own source, which can change within a version."""

import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent


@cache
def source_digest(*patterns: str) -> str:
    """The SHA-256 of the package's files that match, whatever their line ends."""
    paths = {path for pattern in patterns for path in _PACKAGE.glob(pattern)}
    digest = hashlib.sha256()
    for path in sorted(paths, key=Path.as_posix):
        digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()

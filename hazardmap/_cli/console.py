"""Output that stays readable in an encoding such as cp932, which has no ² or ≤."""

import codecs
import io
import sys
import unicodedata

_HANDLER = "hazardmap_plain"
_IN_ASCII = {
    **{"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "−": "-", "–": "-", "·": "*", "×": "x"},
    **{"′": "'", "“": '"', "”": '"', "σ": "sigma_", "τ": "tau_", "γ": "gamma_", "⅔": "2/3"},
}


def spell_out_missing_characters() -> None:
    codecs.register_error(_HANDLER, _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    plain = _IN_ASCII.get(character) or unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() else "?", error.start + 1

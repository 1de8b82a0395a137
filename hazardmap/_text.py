"""Words that reach maps and reports, in both languages."""

from typing import Literal, NamedTuple

Language = Literal["en", "ja"]


class Text(NamedTuple):
    en: str
    ja: str

    def __call__(self, language: Language) -> str:
        return self.ja if language == "ja" else self.en

    def fill(self, **values: object) -> "Text":
        """Fill the ``{name}`` places of both languages. A value may itself be a `Text`."""
        pairs = {k: v if isinstance(v, Text) else (v, v) for k, v in values.items()}
        return Text(
            self.en.format(**{k: pair[0] for k, pair in pairs.items()}),
            self.ja.format(**{k: pair[1] for k, pair in pairs.items()}),
        )

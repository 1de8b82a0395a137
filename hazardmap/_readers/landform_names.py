"""Landforms by number and by name."""

import re

from hazardmap._errors import InputError
from hazardmap._readers.table.headers import key, plain
from hazardmap._readers.table.values import is_blank
from hazardmap._text import Text

JSHIS = {
    1: Text("mountain", "山地"),
    2: Text("mountain footslope", "山麓地"),
    3: Text("hill", "丘陵"),
    4: Text("volcano", "火山地"),
    5: Text("volcanic footslope", "火山山麓地"),
    6: Text("volcanic hill", "火山性丘陵"),
    7: Text("rocky strath terrace", "岩石台地"),
    8: Text("gravelly terrace", "砂礫質台地"),
    9: Text("terrace covered with volcanic ash soil", "火山灰台地"),
    10: Text("valley bottom lowland", "谷底低地"),
    11: Text("alluvial fan", "扇状地"),
    12: Text("natural levee", "自然堤防"),
    13: Text("back marsh", "後背湿地"),
    14: Text("abandoned river channel", "旧河道・旧池沼"),
    15: Text("delta and coastal lowland", "三角州・海岸低地"),
    16: Text("marine sand and gravel bars", "砂州・砂礫州"),
    17: Text("sand dune", "砂丘"),
    18: Text("lowland between coastal dunes and/or bars", "砂州・砂丘間低地"),
    19: Text("reclaimed land", "干拓地"),
    20: Text("filled land", "埋立地"),
    21: Text("rock shore, rock reef", "磯・岩礁"),
    22: Text("dry riverbed", "河原"),
    23: Text("river bed", "河道"),
    24: Text("lake", "湖沼"),
}
"""The engineering geomorphologic classification of Wakamatsu and Matsuoka, as JCODE numbers it."""
MOUNTAINS = (1, 4)

_ALSO = {"mountains": 1, "hills": 3, "丘陵地": 3, "ローム台地": 9, "旧河道": 14, "埋め立て地": 20}
_FIRST_OWN = 1_000_000
"""Names that J-SHIS does not have are numbered from here, above any number in a table."""


class LandformNumbers:
    """Numbers the landforms of one table."""

    def __init__(self) -> None:
        self.numbered: set[int] = set()
        """The numbers that the table wrote as such."""
        self._names = dict(JSHIS)
        self._numbers = {key(name): n for n, names in JSHIS.items() for name in names} | _ALSO

    @property
    def own_numbering(self) -> bool:
        return not self.numbered <= JSHIS.keys()

    def number(self, spelling: str) -> float:
        """The number of a value in the table. Blanks and 0, which is the sea, are -1."""
        text = plain(spelling)
        if is_blank(text) or re.fullmatch(r"0+([.,]0*)?|-\d+([.,]0*)?", text):
            return -1
        if whole := re.fullmatch(r"(\d{1,6})([.,]0*)?", text, re.ASCII):
            self.numbered.add(int(whole[1]))
            return int(whole[1])
        if re.fullmatch(r"[-+\d.,eE]+|#.*", text):
            raise InputError("{value} is not a landform", "Give a name, or a number below 1000000.")
        number = self._numbers.setdefault(key(text), _FIRST_OWN + len(self._names))
        self._names.setdefault(number, Text(spelling, spelling))
        return number

    def find(self, landform: int | str) -> int:
        """The number of a landform that the scenario names."""
        text = plain(str(landform))
        number = int(text) if text.isdecimal() else self._numbers.get(key(text), -1)
        if number not in self._names and number not in self.numbered:
            known = ", ".join(name.en for name in self._names.values())
            cure = f"Use a number in the table, or one of: {known}."
            raise InputError(f"there is no landform {landform!r}", cure)
        return number

    def name(self, number: int) -> Text:
        own = self.own_numbering and number < _FIRST_OWN
        return Text(str(number), str(number)) if own else self._names[number]

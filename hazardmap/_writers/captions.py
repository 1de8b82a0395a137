"""The words that the figures and the report both put beside a map."""

import re

import numpy as np

from hazardmap._arrays import Ints
from hazardmap._results.layout import Layout, Theme
from hazardmap._results.results import Results
from hazardmap._text import Text
from hazardmap._version import __version__

CELLS = Text("Cells", "メッシュ数")
POTENTIAL = Text("Liquefaction potential", "液状化の可能性")
DIFFERENCE = Text("PL difference", "PL値の差")
BOREHOLE = Text("Borehole", "ボーリング地点")
BOUNDARY = Text("Boundary", "区域界")
LOW_IS_NOT_SAFE = Text(
    "“Low” does not mean safe: in the 2011 Tohoku earthquake, 10 of 55 liquefied sites had PL ≤ 5 "
    "(PWRI Technical Note 4280).",
    "「小」は安全を意味しない。2011年東北地方太平洋沖地震では、液状化した55地点のうち10地点が"
    "PL ≦ 5であった（土木研究所資料第4280号）。",
)
COARSENED = Text(
    "Coarsened: a square stands for {n} × {n} cells and shows the most severe class among them, "
    "marked if any is doubtful or borrowed. A mild class never hides a cell with no data.",
    "縮約表示：1区画は{n} × {n}メッシュで、その中の最も厳しい区分と、要注意・補間の印を示す。"
    "軽い区分よりも「データなし」を優先する。",
)
_AGREEMENT = Text(
    "The methods agree on the class in {share:.1%} of the {count:,} cells where both give a PL.",
    "両手法でPL値が得られた{count:,}メッシュのうち、区分が一致するのは{share:.1%}である。",
)
_NOTHING_TO_COMPARE = Text(
    "No cell has a PL by both methods.", "両手法でPL値が得られたメッシュはない。"
)
_POTENTIAL_BY = Text("Liquefaction potential: {method}", "液状化の可能性：{method}")
_SOURCE = Text(
    "{mesh} regional mesh (JIS X 0410), JGD2011. Made with hazardmap {version}.",
    "{mesh}メッシュ（JIS X 0410）、JGD2011。hazardmap {version}で作成。",
)


def is_pl(layout: Layout, theme: Theme) -> bool:
    return any(method.theme is theme for method in layout.pl_methods)


def map_title(layout: Layout, theme: Theme) -> Text:
    return _POTENTIAL_BY.fill(method=theme.title) if is_pl(layout, theme) else theme.title


def legend_title(layout: Layout, theme: Theme) -> Text:
    if layout.comparison and theme is layout.comparison.difference:
        return DIFFERENCE
    return POTENTIAL if is_pl(layout, theme) else theme.value.label


def agreement(cross_table: Ints) -> Text:
    count = int(cross_table.sum())
    if not count:
        return _NOTHING_TO_COMPARE
    return _AGREEMENT.fill(share=np.trace(cross_table) / count, count=count)


def source(results: Results) -> Text:
    return _SOURCE.fill(mesh=re.sub(r"(?<=\d)(?=\D)", " ", results.mesh.name), version=__version__)

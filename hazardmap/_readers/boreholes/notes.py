"""What the user is told about a set of boreholes as a whole."""

import math
from collections import Counter
from collections.abc import Sequence

from hazardmap._ledger import Ledger
from hazardmap._readers.boreholes.hole import Hole
from hazardmap._readers.boreholes.position import TOKYO_DATUM
from hazardmap._text import Text

_NAMES_SHOWN = 50

STRAYS = Text(
    "Holes more than {km} km from all the others are left out as misplaced: {count}. "
    "If they are right, set [grid] bbox or boundaries.",
    "他の孔から{km} km以上離れた{count}孔は位置の誤りとみなして除外した。"
    "正しい場合は [grid] bbox か boundaries を指定すること。",
)
_READ = Text(
    "Boreholes: {used:,} used of {found:,} with a position (DTD {versions}). "
    "With soil tests {tested:,}, with measured Vs {vs:,}, moved from Tokyo Datum {tokyo:,}.",
    "ボーリング: 位置のわかる{found:,}孔のうち{used:,}孔を使用（DTD {versions}）。"
    "土質試験あり{tested:,}孔、S波速度あり{vs:,}孔、旧日本測地系から変換{tokyo:,}孔。",
)
_RULES = Text(
    "In boreholes N is scaled to 30 cm and capped at 50, and each test holds within its layer "
    "half-way to the next. The water table is the shallowest unconfined reading, else the "
    "shallowest; a reading of 0 counts as none.",
    "ボーリングのN値は貫入量30 cmに換算して50を上限とし、"
    "同じ層内で隣の試験との中点まで適用した。"
    "地下水位は最も浅い不圧水位（なければ最も浅い水位）とし、0 mの記録は水位なしとみなした。",
)
_FILL = Text(
    "A cell with no usable borehole borrows the nearest within {radius:g} m, flagged borrowed.",
    "使える孔のないメッシュには{radius:g} m以内で最も近い孔を適用した（borrowed）。",
)
_ASSUMED_WATER = Text(
    "Holes with no water reading take the scenario's {depth:g} m: {count:,}.",
    "水位の記録がない{count:,}孔は地下水位を設定値の{depth:g} mとした。",
)
_NO_WATER = Text(
    "Holes left out for want of a water reading: {count:,}. Set [soil] water_table_m to use them.",
    "水位の記録がない{count:,}孔を除外した。使うには [soil] water_table_m を指定すること。",
)
_OLD = Text(
    "Ground logged as Pleistocene or older is not assessed (holes: {count:,}).",
    "更新世以前と記載された地層は判定対象外とした（{count:,}孔）。",
)
_NO_DATUM = Text(
    "Holes that state no datum are taken as JGD2011: {count:,}, such as {file}. "
    "In Tokyo Datum they would lie about 450 m away.",
    "測地系の記載がない{count:,}孔（{file} など）はJGD2011とみなした。"
    "旧日本測地系であれば位置が約450 mずれる。",
)
_UNKNOWN = Text(
    "Unknown soil names count as medium sand (layers in brackets): {names}. "
    'Map them under [soil.names], as "{example}" = "シルト".',
    "次の土質名は判別できないため中砂とみなした（括弧内は層数）: {names}。"
    '[soil.names] に "{example}" = "シルト" の形で対応を指定すること。',
)


def tell_holes(found: Sequence[Hole], used: Sequence[Hole], ledger: Ledger) -> None:
    logs = [hole.log for hole in used if hole.log]
    ledger.understand(
        _READ.fill(
            used=len(used),
            found=len(found),
            versions=", ".join(sorted({hole.version for hole in found})),
            tested=sum(bool(log.samples) for log in logs),
            vs=sum(bool(log.vs_m_s) for log in logs),
            tokyo=sum(hole.position.datum == TOKYO_DATUM for hole in used),
        )
    )
    ledger.assume(_RULES)
    if old := sum(bool(log.assess) for log in logs):
        ledger.assume(_OLD.fill(count=old))
    if undated := [hole for hole in used if math.isnan(hole.position.datum)]:
        ledger.warn(_NO_DATUM.fill(count=len(undated), file=undated[0].file))


def tell_water(count: int, water_table_m: float | None, ledger: Ledger) -> None:
    """`count` holes have no reading."""
    if count and water_table_m is None:
        ledger.warn(_NO_WATER.fill(count=count))
    elif count:
        ledger.assume(_ASSUMED_WATER.fill(count=count, depth=water_table_m))


def tell_fill(radius_m: float, ledger: Ledger) -> None:
    if radius_m:
        ledger.assume(_FILL.fill(radius=radius_m))


def tell_unknown_names(layers: Counter[str], ledger: Ledger) -> None:
    if layers:
        shown = layers.most_common(_NAMES_SHOWN)
        names = ", ".join(f"{name} ({count})" for name, count in shown)
        more = ", …" * (len(layers) > len(shown))
        ledger.warn(_UNKNOWN.fill(names=names + more, example=shown[0][0]))

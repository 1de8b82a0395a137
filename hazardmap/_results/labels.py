"""Classes, statuses and flags in plain words."""

from hazardmap._results import palette
from hazardmap._results.layout import Category
from hazardmap._status import DOUBTFUL, Flag, Status
from hazardmap._text import Text

PL_CLASSES = tuple(
    Category(key, Text(en, ja), colour)
    for (key, en, ja), colour in zip(
        (
            ("none", "None (PL = 0)", "極めて低い（PL = 0）"),
            ("low", "Low (0 < PL ≤ 5)", "小（0 < PL ≦ 5）"),
            ("moderate", "Moderate (5 < PL ≤ 15)", "中（5 < PL ≦ 15）"),
            ("high", "High (PL > 15)", "大（PL > 15）"),
        ),
        palette.PL_CLASSES,
        strict=True,
    )
)

NO_DATA = Text("No data (not known to be safe)", "データなし（安全を意味しない）")
DOUBTFUL_CELL = Text("Doubtful: may be too low", "要注意（過小評価のおそれ）")
BORROWED_CELL = Text("Soil borrowed from a nearby borehole", "近傍のボーリングで補間")

STATUSES = {
    Status.OK: Text("Assessed", "判定済み"),
    Status.NOT_SUSCEPTIBLE: Text("No liquefiable layer", "判定対象層なし"),
    Status.INCOMPLETE_LOG: Text("Log ends above 15 m", "柱状図が深さ15 m未満"),
    Status.TARGET_NOT_REACHED: Text("Surface shaking not reached", "目標の地表地震動に未到達"),
    Status.LARGE_STRAIN: Text("Strain beyond the method's range", "ひずみが適用範囲を超過"),
    Status.NOT_CONVERGED: Text("Iteration did not converge", "反復計算が未収束"),
    Status.NO_SOIL_DATA: Text("No soil data", "地盤データなし"),
    Status.NO_SHAKING_DATA: Text("No shaking data", "地震動データなし"),
    Status.INVALID_INPUT: Text("Invalid input", "入力データ不正"),
    Status.EXCLUDED: Text("Excluded by landform", "地形区分により対象外"),
    Status.SOLVER_FAILED: Text("Site response failed", "応答解析が不安定"),
    Status.OUT_OF_SCOPE: Text("Too liquefiable for the method", "液状化が著しく適用範囲外"),
}

_STATUS_COLOURS = {
    Status.OK: palette.ASSESSED,
    Status.NOT_SUSCEPTIBLE: palette.NOT_SUSCEPTIBLE,
    Status.OUT_OF_SCOPE: palette.OUT_OF_SCOPE,
    **dict(zip(DOUBTFUL, palette.SEQUENTIAL[1:], strict=False)),
}
STATUS_CATEGORIES = tuple(
    Category(status.name.lower(), STATUSES[status], _STATUS_COLOURS.get(status, palette.NO_DATA))
    for status in Status
)

FLAGS = {
    Flag.BORROWED: BORROWED_CELL,
    Flag.ASSUMED_WATER_TABLE: Text("Water table taken from the scenario", "地下水位は設定値"),
    Flag.WATER_ABOVE_GROUND: Text("Water above ground taken as 0 m", "地表より高い水位を0 mとした"),
    Flag.DEEP_WATER: Text(
        "Not assessed only because the water table is below 10 m",
        "地下水位が10 mより深いため判定対象外",
    ),
    Flag.ASSUMED_SOIL: Text("Unnamed soil taken as medium sand", "土質不明の層を中砂とした"),
    Flag.ASSUMED_FINES: Text(
        "Fines content taken from the soil name", "細粒分含有率は土質名から推定"
    ),
    Flag.ASSUMED_PLASTICITY: Text("Plasticity judged from the soil name", "塑性は土質名から判断"),
    Flag.ASSUMED_UNIT_WEIGHT: Text(
        "Unit weight taken from the soil name", "単位体積重量は土質名から推定"
    ),
    Flag.ASSUMED_N: Text("An untested layer took N from another", "試験のない層に他層のN値を使用"),
    Flag.SHORT_LOG: Text(
        "Log ends above 20 m, not on firm ground", "支持層に達しない20 m未満の柱状図"
    ),
    Flag.EXTENDED_LOG: Text(
        "Last layer extended to the deepest test", "最下層を最深の試験まで延長"
    ),
    Flag.AMBIGUOUS_INCLINATION: Text("Hole taken as vertical", "掘進角度を鉛直とみなした"),
    Flag.EMBANKMENT: Text("Drilled from an embankment", "盛土上からのボーリング"),
    Flag.INTENSITY_CLASS: Text("Middle of an intensity class used", "震度階級の中央値を使用"),
    Flag.ASSUMED_VS: Text("Vs estimated from N", "S波速度はN値から推定"),
    Flag.NO_FIRM_BASE: Text("Bedrock put at the end of the log", "柱状図の下端を基盤とした"),
    Flag.SINGLE_COMPONENT: Text("One horizontal component only", "水平1成分のみの波形"),
    Flag.SYNTHETIC_MOTION: Text("Synthetic motion used", "模擬地震波を使用"),
    Flag.LARGE_STRAIN: Text("Peak strain above 1 %", "最大せん断ひずみが1 %超"),
    Flag.NOT_CONVERGED: STATUSES[Status.NOT_CONVERGED],
    Flag.TARGET_NOT_REACHED: STATUSES[Status.TARGET_NOT_REACHED],
    Flag.ASSUMED_PERMEABILITY: Text("Permeability taken from the soil", "透水係数は土質から推定"),
    Flag.OUT_OF_SCOPE: Text("PL ≥ 20: no displacement given", "PL ≧ 20のため変位は算定外"),
    Flag.REDUCTION_FLOOR: Text("Reduction factor DE held at its floor", "低減係数DEに下限値を適用"),
    Flag.EXTREME_STRAIN: Text("Strain above 10 %, beyond test data", "ひずみが10 %超で試験範囲外"),
}

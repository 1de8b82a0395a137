"""The report's own words."""

from hazardmap._results import fields, labels
from hazardmap._text import Text

TITLE = Text("Liquefaction hazard map", "液状化ハザードマップ")
PRINT = Text("Print", "印刷")
SHAKING = Text("Shaking", "想定地震動")
BASIS = Text("Assessment", "判定方法")
WARNINGS = Text("To check before use", "利用前の確認事項")

SUMMARY = Text("Summary", "概要")
WHAT_PL_IS = Text(
    "PL, the liquefaction potential index, adds up how far the ground's strength falls short of "
    "the earthquake's load in the top 20\u00a0m, with most weight near the surface. "
    "Each bar divides the area that has a PL by class.",
    "PL値（液状化指数）は、深さ20 mまでの地盤の強さが地震の力をどれだけ下回るかを、"
    "浅い層ほど重みを付けて合計した値である。帯グラフは、PL値が得られた面積の区分別の内訳を示す。",
)
COVERAGE = Text(
    "{known} km² of {whole} km² has a PL. The other {unknown} km² is not known to be safe.",
    "全{whole} km²のうち{known} km²でPL値を得た。残る{unknown} km²は不明であり、安全を意味しない。",
)
FULL_COVERAGE = Text("All {whole} km² has a PL.", "全{whole} km²でPL値を得た。")

MAP = Text("Map", "地図")
HOW_TO_USE = Text(
    "Click a cell for its values. Drag to pan; once the map is clicked, scroll to zoom. "
    "With the keyboard: arrows, + and −, and Enter for the cell in the middle.",
    "クリックでメッシュの値を表示、ドラッグで移動、地図をクリックした後はホイールで拡大・縮小する。"
    "キーボードでは矢印キー、＋、−、Enter（中央のメッシュ）を使う。",
)
NEEDS_SCRIPT = Text(
    "The map needs JavaScript, and Edge, Chrome, Firefox or Safari from mid-2023 or later.",
    "地図の表示には、JavaScriptと2023年半ば以降のEdge、Chrome、Firefox、Safariが必要である。",
)
ZOOM_IN = Text("Zoom in", "拡大")
ZOOM_OUT = Text("Zoom out", "縮小")
WHOLE_MAP = Text("Whole map", "全域")
FIND = Text("Find a mesh code", "メッシュコードで検索")
TOO_MANY_CELLS = Text(
    "This map has {cells:,} cells, more than the {most:,} that the page shows one by one. "
    "The tables count every cell, and hazard.gpkg holds each cell's values.",
    "この地図は{cells:,}メッシュあり、個別に表示できる上限（{most:,}）を超える。"
    "表は全メッシュの集計であり、各メッシュの値はhazard.gpkgにある。",
)
ENLARGED = Text(
    "Cells are scattered and small, so outlined squares show them larger until you zoom in.",
    "メッシュが小さく点在するため、拡大するまでは枠付きの四角で実際より大きく示す。",
)

COMPARISON = Text("Comparison of methods", "手法の比較")
CROSS_TABLE = Text("Cells by the class of each method", "両手法の区分別メッシュ数")
AGAINST_INTENSITY = Text("Difference against intensity", "計測震度とPL値の差")
INTENSITY = fields.INTENSITY.label
BOXES = Text(
    "Above zero, the {second} gives the higher PL. A box spans the middle half of the cells in a "
    "band of intensity, with their median; its whiskers reach the 5th and 95th percentiles. "
    "Cells with PL = 0 by both methods are left out.",
    "0より上では{second}のPL値が大きい。箱は各震度帯のメッシュの25〜75パーセンタイルと中央値、"
    "ひげは5〜95パーセンタイルを示す。両手法でPL = 0のメッシュは除く。",
)

TOTALS = Text("Totals by area", "区域別の集計")
AREA = fields.AREA_NAME.label
OUTSIDE = Text("Outside every area", "区域外")
MAPPED = Text("Mapped", "対象面積")
NO_DATA = Text("No data", "データなし")
CLASSES = (Text("High", "大"), Text("Moderate", "中"), Text("Low", "小"), Text("PL = 0", "PL = 0"))
HOW_TOTALLED = Text(
    "Areas are in km². A cell belongs to the area that holds its centre. Measured cells have soil "
    "data of their own, and borrowed cells take it from a nearby borehole. A doubtful cell's PL "
    "may be too low; it counts as doubtful even if it is also borrowed. "
    "PL = 0 includes ground with no liquefiable layer.",
    "単位はkm²。メッシュは中心点を含む区域に数える。「実測」はそのメッシュの地盤データ、「補間」は"
    "近傍のボーリングによる。「要注意」はPL値が過小のおそれがあるメッシュで、補間であっても"
    "こちらに数える。PL = 0は判定対象層のない地盤を含む。",
)

TRUST = Text("Reliability", "結果の信頼性")
BY_STATUS = Text("Cells by status", "判定状況別のメッシュ数")
STATUS = Text("Status", "判定状況")
RESULT = Text("Result", "結果の扱い")
SOUND = Text("Given", "有効")
NO_RESULT = Text("None", "値なし")
BY_FLAG = Text("What the results lean on", "結果が依存する仮定・注記")

ASSUMPTIONS = Text("Assumptions", "前提条件")
INPUTS = Text("Inputs", "入力データ")
FILE = Text("File", "ファイル")
REJECTED = Text("Rejected inputs", "除外したデータ")
REJECTED_COUNT = Text(
    "Files or rows skipped, which play no part in the map: {count:,}.",
    "次の{count:,}件のファイルまたは行は除外し、地図に用いていない（理由は英語で記す）。",
)
NOTHING_REJECTED = Text("Nothing was rejected.", "除外したデータはない。")
PLACE = Text("Place", "箇所")
REASON = Text("Reason", "理由")
MORE = Text("{count:,} more, all listed in {file}", "ほか{count:,}件（全件は{file}に記載）")

IN_SCRIPT = {
    "meshCode": fields.MESH_CODE.label,
    "doubtful": labels.DOUBTFUL_CELL,
    "borrowed": labels.BORROWED_CELL,
    "square": Text("A square of several cells", "複数のメッシュをまとめた区画"),
    "noCell": Text("The map has no such cell.", "該当するメッシュはない。"),
    "borehole": Text("Borehole in this cell", "このメッシュ内のボーリング"),
}

"""The fields, maps and assumptions of ``displacement``."""

from typing import NamedTuple

from hazardmap._response.displacement.liquefaction import HIGHWAY_DE
from hazardmap._response.ghe import STANDARD_GHE
from hazardmap._results import palette
from hazardmap._results.fields import graded, status_field
from hazardmap._results.layout import Field, Theme
from hazardmap._scenario.displacement import DisplacementSettings
from hazardmap._text import Text

TITLE = Text("Mode analysis", "モード解析法")
_PERIOD_TITLE = Text("Ground period", "地盤の固有周期")

PERIOD = Field("ground_period_s", Text("Ground period (s)", "地盤の固有周期（s）"), raster=True)
SURFACE = Field(
    "surface_displacement_m",
    Text("Surface displacement (m)", "地表面変位（m）"),
    decimals=3,
    raster=True,
)
PEAK_STRAIN = Field(
    "max_strain_displacement",
    Text("Peak strain over 1 m (fraction)", "1 m区間の最大せん断ひずみ（小数）"),
    decimals=4,
    raster=True,
)
STATUS = status_field("displacement", TITLE)
PERIOD_STATUS = status_field("ground_period", _PERIOD_TITLE)
"""The period does not lean on FL, and so shares none of its doubts."""

PL_USED = Field("pl", Text("PL that decides the softening", "剛性低減の判定に用いたPL値"))
DESIGN_SURFACE = Field(
    "design_surface_m",
    Text("Surface displacement before liquefaction, ag (m)", "液状化考慮前の地表面変位 ag（m）"),
    decimals=3,
)
SOFTENED_PERIOD = Field("softened_period_s", Text("Softened period (s)", "剛性低下後の周期（s）"))
ITERATIONS = Field("iterations", Text("Iterations", "反復回数"), decimals=0)

TOP = Field("top_m", Text("Top (m)", "上端深度（m）"), decimals=3)
THICKNESS = Field("thickness_m", Text("Thickness (m)", "層厚（m）"), decimals=3)
VS = Field("vs_m_s", Text("Vs (m/s)", "Vs（m/s）"), decimals=1)
DENSITY = Field("density_t_m3", Text("ρ (t/m³)", "ρ（t/m³）"), decimals=3)
REFERENCE_STRAIN = Field("reference_strain_pct", Text("γr (%)", "γr（%）"), decimals=4)
MODULUS = Field("modulus_ratio", Text("G/G0", "G/G0"), decimals=4)
DE = Field("de", Text("DE", "DE"), decimals=3)
STRAIN = Field("strain_pct", Text("Shear strain (%)", "せん断ひずみ（%）"), decimals=4)
DISPLACEMENT = Text("Displacement (m)", "水平変位（m）")


class Stage(NamedTuple):
    """A step of the analysis, whose profile the calculation sheet shows."""

    key: str
    label: Text

    @property
    def displacement(self) -> Field:
        label = Text("{stage}: u at top (m)", "{stage}：上端の変位（m）").fill(stage=self.label)
        return Field(f"{self.key}_displacement_m", label, decimals=4)


LINEAR = Stage("linear", Text("Linear", "線形"))
NONLINEAR = Stage("nonlinear", Text("Nonlinear", "非線形"))
LIQUEFIED = Stage("liquefied", Text("Liquefied", "液状化考慮"))

_MOTIONS = {
    "L1": Text("railway L1 motion", "鉄道L1地震動"),
    "L2-I": Text("railway L2 spectrum I", "鉄道L2スペクトルI"),
    "L2-II": Text("railway L2 spectrum II", "鉄道L2スペクトルII"),
}
_CAUTION = Text(
    "The base is fixed at rock or at the end of the log, so a log that stops in soft soil gives "
    "too short a period and too little displacement. "
    "Lateral spreading and settlement are left out.",
    "岩盤上面または柱状図の下端を固定するため、軟弱層の途中で終わる柱状図では周期と変位が過小になる。"
    "側方流動と沈下は含まない。",
)


def themes(settings: DisplacementSettings) -> tuple[Theme, ...]:
    """Titles name the design motion, lest a map be read as the scenario earthquake's."""
    basis = _MOTIONS[settings.design_motion]
    if settings.surface_m is not None:
        basis = Text("for ag = {m:g} m", "ag = {m:g} m").fill(m=settings.surface_m)
    title = Text("{what}, {basis}", "{what}・{basis}")
    moved = title.fill(what=Text("Ground displacement", "地盤変位"), basis=basis)
    strained = title.fill(what=Text("Ground strain", "地盤のせん断ひずみ"), basis=basis)
    return (
        _theme("displacement", moved, SURFACE, STATUS, (0.05, 0.1, 0.2, 0.3, 0.5)),
        _theme("ground_strain", strained, PEAK_STRAIN, STATUS, (0.005, 0.01, 0.02, 0.05, 0.1)),
        _theme("ground_period", _PERIOD_TITLE, PERIOD, PERIOD_STATUS, (0.25, 0.5, 0.75, 1.0, 1.5)),
    )


def _theme(name: str, title: Text, value: Field, status: Field, limits: tuple[float, ...]) -> Theme:
    legend = graded(limits, palette.SEQUENTIAL)
    return Theme(name, title, value, status, legend, limits, False, _CAUTION)


def assumptions(settings: DisplacementSettings, fl_from: Text) -> list[Text]:
    base = Text(
        "Mode analysis (Izawa et al.) gives displacement relative to a fixed base, at rock or at "
        "the end of the log. Where a log stops in soft soil (no_firm_base), the period and the "
        "displacement are too small. Lateral spreading and settlement are not included. "
        "Where Vs was not measured it comes from N by the highway rule.",
        "モード解析法（井澤ら）の変位は、岩盤上面または柱状図の下端を固定した相対変位である。"
        "軟弱層の途中で終わる柱状図（no_firm_base）では周期と変位が過小になる。"
        "側方流動と沈下は含まない。実測のないS波速度は、道路橋の式でN値から推定した。",
    )
    slip = Text(
        "Where strain passes 10 % (extreme_strain), one weak layer may take nearly all of the "
        "displacement. Its strain is then unreliable, and that of the other layers may be too low.",
        "ひずみが10 %を超える地盤（extreme_strain）では、変位が弱い1層にほぼ集中することがある。"
        "その層のひずみは信頼できず、他の層のひずみは過小になるおそれがある。",
    )
    return [base, slip, _surface(settings), _skeleton(settings), _softening(settings, fl_from)]


def _surface(settings: DisplacementSettings) -> Text:
    periods = {
        "mode": Text("the first eigenperiod", "1次固有周期"),
        "quarter_wave": Text("4 Σ H/Vs", "4 Σ H/Vs"),
    }
    factor, exponent = settings.analysis.surface
    if settings.surface_m is None:
        rule = Text(
            "{factor:g}·Tg{power} m, that of the {motion} with a regional factor of {region:g}",
            "{factor:g}·Tg{power} m（{motion}、地域別係数{region:g}）",
        ).fill(
            factor=factor,
            power="" if exponent == 1 else f"^{exponent:g}",
            motion=_MOTIONS[settings.design_motion],
            region=settings.regional_factor,
        )
    else:
        rule = Text("{m:g} m, as the scenario gives it", "{m:g} m（設定値）").fill(m=factor)
    said = Text(
        "The ground period Tg is {period} at the initial stiffness. Before liquefaction the "
        "surface moves {rule}. The scenario's shaking enters the displacement only through FL.",
        "地盤の固有周期Tgは初期剛性による{period}とし、液状化考慮前の地表面変位は{rule}とした。"
        "想定地震動はFL値を通じてのみ変位に反映される。",
    )
    return said.fill(period=periods[settings.period], rule=rule)


def _skeleton(settings: DisplacementSettings) -> Text:
    origin = Text("the scenario's", "設定値")
    if settings.ghe == STANDARD_GHE:
        origin = Text("not checked against the railway standard", "鉄道標準とは未照合")
    said = Text(
        "In the mode analysis, soil with no tabulated curve softens along the GHE skeleton with "
        "parameters {values} ({origin}). A reference strain that was not given comes from D50 and "
        "σm′ = ⅔ σv′ by Yasuda and Yamaguchi (1985), whose coefficients are unverified, or with no "
        "D50 from [site].",
        "モード解析法では、試験曲線のない層をGHE骨格曲線（パラメータ {values}、{origin}）で表した。"
        "規準ひずみの指定がない層は、D50と σm′ = ⅔ σv′ から安田・山口式（1985、係数は原典と未照合）"
        "で求め、D50もなければ[site]の値とした。",
    )
    values = ", ".join(f"{value:g}" for value in settings.ghe)
    return said.fill(values=values, origin=origin)


def _softening(settings: DisplacementSettings, fl_from: Text) -> Text:
    table = Text("the scenario's table", "設定した表")
    if settings.de_table == HIGHWAY_DE:
        table = Text(
            "the highway table (JRA 2012, second-hand; not the railway table)",
            "道路橋示方書（2012）の表（原典とは未照合。鉄道標準の表ではない）",
        )
    readings = {
        "keep_stress": Text(
            "each layer keeps its stress, so the surface moves further",
            "各層のせん断応力を保ってひずみを増やす",
        ),
        "keep_surface": Text(
            "the mode is solved again for the same surface displacement",
            "地表面変位を保ってモードを解き直す",
        ),
    }
    said = Text(
        "Where 5 ≤ PL < 20 by the {source}, liquefied layers take G·√DE, with DE from {table} and "
        "at least {floor:g}. In our reading of the paper, {reading}. From PL = 20 the method does "
        "not apply and gives no displacement: such ground may move the most.",
        "{source}で 5 ≦ PL < 20 の地盤は、液状化層の剛性を G·√DE とした。DEは{table}により、下限を"
        "{floor:g}とした。「{reading}」とするのは本ツールの解釈である。PL ≧ 20 は適用範囲外で変位を"
        "示さないが、最も大きく変位するおそれがある。",
    )
    reading = readings[settings.liquefied]
    return said.fill(source=fl_from, table=table, floor=settings.de_floor, reading=reading)

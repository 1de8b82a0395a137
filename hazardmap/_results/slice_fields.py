"""The columns of a calculation sheet's table, which has one row a slice."""

from typing import NamedTuple

from hazardmap._liquefaction import screening
from hazardmap._liquefaction.screening import Verdict
from hazardmap._results.layout import Category, Field, PlMethod
from hazardmap._soil.types import Group
from hazardmap._text import Text


def _symbol(name: str, label: str, decimals: int) -> Field:
    return Field(name, Text(label, label), decimals=decimals)


_GROUPS = {
    Group.UNNAMED: (Text("Fill or unnamed", "埋土・土質不明"), "#f3eee4"),
    Group.GRAVEL: (Text("Gravel", "礫質土"), "#f2bd85"),
    Group.SAND: (Text("Sand", "砂質土"), "#fbeb9c"),
    Group.SANDY_SILT: (Text("Sandy silt", "砂質シルト"), "#d8ebc3"),
    Group.SILT: (Text("Silt", "シルト"), "#cde8f2"),
    Group.TOPSOIL: (Text("Topsoil", "表土"), "#dcc9ae"),
    Group.CLAY: (Text("Clay", "粘土"), "#a9c8ec"),
    Group.ORGANIC: (Text("Organic soil", "有機質土"), "#cdb7d8"),
    Group.ROCK: (Text("Rock", "岩"), "#d9b3ac"),
    Group.PAVEMENT: (Text("Pavement", "舗装"), "#c9c9c9"),
}
_VERDICTS = {
    Verdict.ASSESSED: Text("Assessed", "判定対象"),
    Verdict.DRY: Text("Above the water table", "地下水位より浅い"),
    Verdict.DEEP_WATER: Text("Water table below {depth:g} m", "地下水位が{depth:g} mより深い"),
    Verdict.EMBANKMENT: Text("Embankment", "盛土部"),
    Verdict.TOO_DEEP: Text("Deeper than 20 m", "深さ20 mより深い"),
    Verdict.NOT_SOIL: Text("Rock or pavement", "岩盤・舗装"),
    Verdict.RULED_OUT: Text("Ruled out by age or by the input", "地質年代・入力指定で除外"),
    Verdict.PLASTIC: Text("FC > {fc:g} % and Ip > {ip:g}", "FC > {fc:g} %かつIp > {ip:g}"),
    Verdict.PRESUMED_PLASTIC: Text(
        "FC > {fc:g} %, presumed plastic", "FC > {fc:g} %で塑性ありと推定"
    ),
    Verdict.TOO_COARSE: Text(
        "D50 > {d50:g} mm or D10 > {d10:g} mm", "D50 > {d50:g} mmまたはD10 > {d10:g} mm"
    ),
}
SCREENING_LIMITS = {
    "depth": screening.MAX_WATER_DEPTH_M,
    "fc": screening.MAX_FINES_PCT,
    "ip": screening.MAX_PLASTICITY_INDEX,
    "d50": screening.MAX_D50_MM,
    "d10": screening.MAX_D10_MM,
}

TOP = Field("top_m", Text("Top (m)", "上端 (m)"))
"""From the collar, as in the soil table. So is `BOTTOM`."""
BOTTOM = Field("bottom_m", Text("Base (m)", "下端 (m)"))
DEPTH = _symbol("depth_m", "z (m)", 3)
"""Of the slice's middle, from level ground."""
THICKNESS = _symbol("thickness_m", "Δz (m)", 3)
SOIL = Field("soil", Text("Soil", "土質名"), "text")
GROUP = Field(
    "soil_group",
    Text("Soil group", "土質区分"),
    "category",
    tuple(Category(group.name.lower(), *_GROUPS[group]) for group in Group),
)
N_VALUE = Field("n_value", Text("N", "N値"), decimals=1)
FINES = _symbol("fines_pct", "FC (%)", 1)
PLASTICITY = _symbol("plasticity_index", "Ip", 1)
D50 = _symbol("d50_mm", "D50 (mm)", 3)
D10 = _symbol("d10_mm", "D10 (mm)", 3)
UNIT_WEIGHT = _symbol("unit_weight_kn_m3", "γt (kN/m³)", 2)
TOTAL_STRESS = _symbol("sigma_v_kn_m2", "σv (kN/m²)", 2)
EFFECTIVE_STRESS = _symbol("sigma_v_eff_kn_m2", "σv′ (kN/m²)", 2)
COLLAR_STRESS = _symbol("collar_sigma_v_eff_kn_m2", "σvb′ (kN/m²)", 2)
VERDICT = Field(
    "verdict",
    Text("Screening", "判定対象の区分"),
    "category",
    tuple(Category(v.name.lower(), _VERDICTS[v].fill(**SCREENING_LIMITS), "") for v in Verdict),
)
N1 = _symbol("n1", "N1", 2)
NA = _symbol("na", "Na", 2)
RL = _symbol("rl", "RL", 3)
CW = _symbol("cw", "cw", 3)
R = _symbol("r", "R", 3)
WEIGHT = _symbol("depth_weight", "w", 3)


class Route(NamedTuple):
    """The columns of a method that gives PL."""

    method: PlMethod
    load: Field
    fl: Field
    share: Field
    cumulative: Field

    @classmethod
    def of(cls, method: PlMethod) -> "Route":
        return cls(
            method,
            _symbol(f"l_{method.name}", "L", 3),
            _symbol(f"fl_{method.name}", "FL", 3),
            _symbol(f"pl_share_{method.name}", "ΔPL", 2),
            _symbol(f"pl_cumulative_{method.name}", "ΣΔPL", 2),
        )

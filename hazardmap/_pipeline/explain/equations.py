"""The equations as the sheet prints them. They are words only: `_liquefaction` computes."""

from hazardmap._pipeline.extras.base import routes
from hazardmap._results.calculation import Equation
from hazardmap._results.slice_fields import SCREENING_LIMITS
from hazardmap._scenario.scenario import Scenario
from hazardmap._text import Text


def _both(equation: str) -> Text:
    return Text(equation, equation)


_STRESSES = (
    Text(
        "σv = Σ γt·Δz, from level ground to the depth z of a slice's middle",
        "σv = Σ γt·Δz（地表面から分割層の中央の深さ z まで）",
    ),
    Text(
        "σv′ = σv − γw·max(z − hw, 0), with γw = {water:g} kN/m³ and the water table at depth hw",
        "σv′ = σv − γw·max(z − hw, 0)（γw = {water:g} kN/m³、hw は地下水位）",
    ),
)
_EMBANKMENT = Text(
    "σvb′ is σv′ reckoned from the collar, with the embankment's weight. For σv′, hw is from "
    "level ground and at least 0.",
    "σvb′ は盛土の重量を含めて孔口から求めた σv′。σv′ の hw は周辺地表面からの深さ（0以上）。",
)
_SCREENING = Text(
    "Soil under water and within 20 m, with the water table within {depth:g} m; FC ≤ {fc:g} % or "
    "Ip ≤ {ip:g}; D50 ≤ {d50:g} mm and D10 ≤ {d10:g} mm. The input's assess overrides the water "
    "table's limit and the grading.",
    "地下水位が{depth:g} m以内にあり、深さ20 m以内の飽和土で、FC ≦ {fc:g} %またはIp ≦ {ip:g}、"
    "かつD50 ≦ {d50:g} mm、D10 ≦ {d10:g} mmの層。入力の assess の指定は、地下水位の制限と"
    "粒度の条件に優先する。",
).fill(**SCREENING_LIMITS)

_JRA_N1 = _both("N1 = 170 N/({stress} + 70)")
_GRAVEL = Text(
    "Gravel (D50 ≥ 2 mm): Na = [1 − 0.36 log₁₀(D50/2)]·N1",
    "礫質土（D50 ≧ 2 mm）：Na = [1 − 0.36 log₁₀(D50/2)]·N1",
)
_DENSE = _both("RL = 0.0882·√(Na/1.7) + 1.6×10⁻⁶·(Na − 14)^4.5   (Na ≥ 14)")
_JRA_1996 = (
    _JRA_N1,
    Text("Sand: Na = c1·N1 + c2", "砂質土：Na = c1·N1 + c2"),
    _both("c1 = 1 (FC < 10),   (FC + 40)/50 (10 ≤ FC < 60),   FC/20 − 1 (FC ≥ 60)"),
    _both("c2 = 0 (FC < 10),   (FC − 10)/18 (FC ≥ 10)"),
    _GRAVEL,
    _both("RL = 0.0882·√(Na/1.7)   (Na < 14)"),
    _DENSE,
)
_JRA_2017 = (
    _JRA_N1,
    Text("Sand: Na = cFC·(N1 + 2.47) − 2.47", "砂質土：Na = cFC·(N1 + 2.47) − 2.47"),
    _both("cFC = 1 (FC < 10),   (FC + 20)/30 (10 ≤ FC < 40),   (FC − 16)/12 (FC ≥ 40)"),
    _GRAVEL,
    _both("RL = 0.0882·√((0.85 Na + 2.1)/1.7)   (Na < 14)"),
    _DENSE,
)
_AIJ_2019 = (
    _both("N1 = N·√(100/{stress})"),
    _both("Na = N1 + ΔNf"),
    Text(
        "ΔNf is linear through (FC, ΔNf) = (5, 0), (10, 6), (20, 8), (50, 11), and flat outside",
        "ΔNf は (FC, ΔNf) = (5, 0)、(10, 6)、(20, 8)、(50, 11) を結ぶ折れ線（範囲外は一定）",
    ),
    _both("R = RL = 0.45 × 0.57 × [16√Na/100 + (16√Na/80)^14]"),
)
_RESISTANCE = {
    "jra1996": _JRA_1996,
    "jra2002": _JRA_1996,
    "jra2012": _JRA_1996,
    "jra2017": _JRA_2017,
    "aij2019": _AIJ_2019,
}
_BY_MOTION_TYPE = {
    1: Text("R = cw·RL. Type I: cw = 1", "R = cw·RL、タイプI：cw = 1"),
    2: Text("R = cw·RL. Type II: {cw}", "R = cw·RL、タイプII：{cw}").fill(
        cw="cw = 1 (RL ≤ 0.1),   3.3 RL + 0.67 (0.1 < RL ≤ 0.4),   2 (RL > 0.4)"
    ),
}
_INDICES = (
    _both("FL = R/L"),
    _both("ΔPL = max(1 − FL, 0)·w·Δz,   w = 10 − 0.5 z"),
    Text("PL = Σ ΔPL, over the assessed slices", "PL = Σ ΔPL（判定対象の分割層の和）"),
)


def equations(scenario: Scenario, on_embankment: bool) -> tuple[Equation, ...]:
    rules = scenario.assessment
    stresses = [line.fill(water=rules.water_unit_weight_kn_m3) for line in _STRESSES]
    stresses += [_EMBANKMENT] if on_embankment else []
    stress = "σvb′" if on_embankment else "σv′"
    resistance = [line.fill(stress=stress) for line in _RESISTANCE[rules.code]]
    resistance += [] if rules.standard.magnitude_factor else [_BY_MOTION_TYPE[rules.motion_type]]
    load = Text("{method}: {equation}", "{method}：{equation}")
    loads = [load.fill(method=m.title, equation=m.equation(scenario)) for m in routes(scenario)]
    parts = {
        Text("Overburden", "上載圧"): stresses,
        Text("Soil that is assessed", "判定対象の土層"): [_SCREENING],
        Text("Resistance R", "動的せん断強度比 R"): resistance,
        Text("Load L", "地震時せん断応力比 L"): loads,
        Text("FL and PL", "FL値とPL値"): list(_INDICES) if loads else [],
    }
    return tuple(Equation(heading, tuple(lines)) for heading, lines in parts.items() if lines)

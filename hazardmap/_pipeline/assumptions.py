"""What every result leans on, and the scenario in a line, in plain words."""

from hazardmap._pipeline.plan import Plan, needs_motion
from hazardmap._scenario.scenario import Scenario
from hazardmap._shaking.units import SCALES
from hazardmap._text import Text

_TYPES = {
    1: Text("Type I (plate boundary)", "タイプI（プレート境界型）"),
    2: Text("Type II (inland)", "タイプII（内陸直下型）"),
}
_LEVELS = {"surface": Text("at the surface", "地表"), "bedrock": Text("on bedrock", "工学的基盤")}
_SILT = {
    "sandy": Text("sandy silt is assessed and other silt is not", "砂質シルトのみ判定対象とした"),
    "all": Text("silt and topsoil are assessed", "シルトと表土も判定対象とした"),
    "none": Text("silt is not assessed", "シルトは判定対象外とした"),
}

_RESISTANCE = Text("The resistance R follows {basis}.", "液状化強度Rは{basis}による。")
_SECOND_HAND = Text(
    "The equations of {title} agree with independent programs, but were not checked against the "
    "standard itself.",
    "{title}の式は他のプログラムと一致するが、基準の原典とは照合していない。",
)
_SLICES = Text(
    "Soil is judged at the middle of slices up to {max_slice_m:g} m thick, to a depth of 20 m, "
    "with water weighing {water_unit_weight_kn_m3:g} kN/m³. Fill and soil of unknown age count as "
    "alluvium, and an unknown grain size passes the screening.",
    "深さ20 mまでを厚さ{max_slice_m:g} m以下に分割し、各分割層の中央で判定した。水の単位体積重量は"
    "{water_unit_weight_kn_m3:g} kN/m³。埋土と年代不明の層は沖積層とみなし、"
    "粒径が不明なら判定対象とした。",
)
_PLASTICITY = Text(
    "Where fines exceed 35 % and the plasticity index is unknown, sand and gravel are assessed, "
    "clay and organic soil are not, and {silt}.",
    "細粒分含有率が35 %を超え塑性指数が不明な層は、砂と礫を判定対象、粘土と有機質土を対象外とし、"
    "{silt}。",
)
_UNTESTED = Text(
    "Soil without tests takes its unit weight, grain size and fines from its name. The built-in "
    "values are those of PWRI Technical Note 4280, with our own for clay, organic soil and rock.",
    "試験値のない層の単位体積重量・粒径・細粒分含有率は土質名から与えた。既定値は土木研究所資料"
    "第4280号により、粘土・有機質土・岩は本ツールの値である。",
)
_TO_INTENSITY = {
    "pga": Text(
        "Intensity comes from the given PGA: I = {a:g} + {b:g} log PGA. The default coefficients "
        "(Tong and Yamazaki) are unverified.",
        "計測震度は最大加速度から I = {a:g} + {b:g} log PGA で換算した。"
        "既定の係数（童・山崎）は未検証である。",
    ),
    "pgv": Text(
        "Intensity comes from the given PGV by Fujimoto and Midorikawa (2005), which was checked "
        "against other programs only.",
        "計測震度は最大速度から藤本・翠川（2005）の式で換算した。"
        "式は他のプログラムとのみ照合した。",
    ),
    "si": Text(
        "Intensity comes from the given SI by inverting SI = 10^(−1.16 + 0.50 I).",
        "計測震度はSI値から SI = 10^(−1.16 + 0.50 I) の逆算で求めた。",
    ),
}
_TO_PGA = Text(
    "The surface PGA comes from intensity: log PGA = {a:g} + {b:g} I. The default coefficients "
    "(Tong and Yamazaki) are unverified.",
    "地表最大加速度は計測震度から log PGA = {a:g} + {b:g} I で換算した。"
    "既定の係数（童・山崎）は未検証である。",
)
_FROM_BEDROCK = Text(
    "The record is scaled to each cell's bedrock value. The surface intensity and PGA are those "
    "that the {solver} computes, and methods that use them share its doubts.",
    "波形は各メッシュの基盤の値に合わせて振幅を調整した。"
    "地表の計測震度と最大加速度は{solver}の計算値で、"
    "これを使う手法はその判定状況を引き継ぐ。",
)
_SITE = Text(
    "Where it was not measured, Vs is 80 N^(1/3) for sand and 100 N^(1/3) for clay, and at least "
    "50 m/s. Bedrock starts at rock or at the end of the log, with Vs = {base_vs_m_s:g} m/s, "
    "{base_unit_weight_kn_m3:g} kN/m³ and a damping of {base_damping:g}.",
    "S波速度の実測値がない層は、砂質土で80 N^(1/3)、粘性土で100 N^(1/3)（下限50 m/s）とした。"
    "基盤は岩盤"
    "または柱状図の下端とし、Vs = {base_vs_m_s:g} m/s、{base_unit_weight_kn_m3:g} kN/m³、"
    "減衰定数{base_damping:g}とした。",
)
_CURVES = Text(
    "Soil without its own curves has a reference strain of {sand_reference_strain:g} and a maximum "
    "damping of {sand_max_damping:g} if sand, and {clay_reference_strain:g} and "
    "{clay_max_damping:g} if clay. The default values are unverified.",
    "動的変形特性が与えられていない層の基準ひずみと最大減衰定数は、"
    "砂質土で{sand_reference_strain:g}と"
    "{sand_max_damping:g}、粘性土で{clay_reference_strain:g}と{clay_max_damping:g}とした。"
    "既定値は未検証である。",
)
_SYNTHETIC = Text(
    "No record was given, so a synthetic {type} motion from a fixed seed stands in. Another motion "
    "of the same strength would give other results.",
    "波形の指定がないため、固定シードの模擬地震波（{type}）を用いた。"
    "同じ強さでも波形が違えば結果は変わる。",
)


def assumptions(plan: Plan) -> list[Text]:
    scenario, rules = plan.scenario, plan.scenario.assessment
    said = [_RESISTANCE.fill(basis=_standard(scenario))]
    if rules.standard.second_hand:
        said.append(_SECOND_HAND.fill(title=rules.standard.title))
    said += [_SLICES.fill(**dict(rules)), _PLASTICITY.fill(silt=_SILT[rules.silt_without_ip])]
    said += [_UNTESTED, *_shaking(plan)]
    if needs_motion(scenario):
        said += [_SITE.fill(**dict(scenario.site)), _CURVES.fill(**dict(scenario.site))]
        if scenario.motion.record is None:
            said.append(_SYNTHETIC.fill(type=_TYPES[rules.motion_type]))
    return said + [text for method in plan.involved for text in method.assumptions(scenario)]


def shaking_caption(scenario: Scenario, span: tuple[float, float]) -> Text:
    shaking, scale = scenario.shaking, SCALES[scenario.shaking.measure]
    low, high = (f"{end:.0f}" if end >= 100 else f"{end:.3g}" for end in span)
    value = Text(low, f"一律{low}") if low == high else Text(f"{low} to {high}", f"{low}〜{high}")
    caption = Text("{measure} of {value}{unit} {level}", "{level}の{measure}：{value}{unit}").fill(
        measure=scale.name,
        value=shaking.value if isinstance(shaking.value, str) else value,
        unit=scale.symbol,
        level=_LEVELS[shaking.level],
    )
    if shaking.path is not None:
        caption = Text("{a} ({b})", "{a}（{b}）").fill(a=caption, b=shaking.path.name)
    if not needs_motion(scenario):
        return caption
    record = scenario.motion.record
    motion = record[0].name if record else Text("synthetic", "模擬地震波")
    return Text("{a}; record: {b}", "{a}、入力波形：{b}").fill(a=caption, b=motion)


def basis_caption(scenario: Scenario) -> Text:
    if "si" not in scenario.methods:
        return _standard(scenario)
    caption = Text("{standard}; σv′ in {unit} for SI", "{standard}、SI値法のσv′は{unit}")
    unit = str(scenario.assessment.si_stress_unit).replace("2", "²")
    return caption.fill(standard=_standard(scenario), unit=unit)


def _standard(scenario: Scenario) -> Text:
    rules = scenario.assessment
    kind = (
        f"M {rules.magnitude:g}" if rules.standard.magnitude_factor else _TYPES[rules.motion_type]
    )
    return Text("{title}, {kind}", "{title}・{kind}").fill(title=rules.standard.title, kind=kind)


def _shaking(plan: Plan) -> list[Text]:
    scenario, measure = plan.scenario, plan.scenario.shaking.measure
    if scenario.shaking.level == "bedrock":
        return [_FROM_BEDROCK.fill(solver=plan.methods[scenario.site.surface_from].title)]
    said, lines = [], scenario.conversions
    if measure != "intensity":
        a, b = lines.intensity_from_log_pga
        said.append(_TO_INTENSITY[measure].fill(a=a, b=b))
    if measure != "pga":
        a, b = lines.log_pga_from_intensity
        said.append(_TO_PGA.fill(a=a, b=b))
    return said

"""``effective_stress``: whether a column liquefies in time, and its peak pore pressure."""

from typing import Any, NamedTuple

import numpy as np

from hazardmap._arrays import Bits, Bytes, Floats
from hazardmap._pipeline.case import Case
from hazardmap._pipeline.memo import memo_for
from hazardmap._pipeline.methods.base import Method, Outcome, Outputs
from hazardmap._pipeline.methods.nonlinear import SHEAR_STRAIN, SHEAR_STRESS, Nonlinear
from hazardmap._response import effective_stress
from hazardmap._response.time_domain.outcrop import Outcrop
from hazardmap._response.time_domain.saturated import PoreHistory
from hazardmap._results import palette
from hazardmap._results.fields import graded, status_field
from hazardmap._results.layout import Category, Field, Theme
from hazardmap._results.sheet import DEPTH, TIME, DepthTime, Detail, Line, Plot
from hazardmap._scenario.scenario import Scenario
from hazardmap._status import Flag, Status, flag_where, has_no_result
from hazardmap._text import Text

_RU = Text("Pore pressure ratio ru", "過剰間隙水圧比 ru")
_DEEPEST_SHOWN_M = 30.0
_RU_LIMITS = (0.1, 0.25, 0.5, 0.75, 0.95)
_RU_MAX = Field("ru_max", Text("Peak pore pressure ratio", "最大過剰間隙水圧比"), raster=True)
_TRIGGERED = Field(
    "triggered",
    Text("Liquefaction triggered", "液状化の発生"),
    "boolean",
    (
        Category("false", Text("Not triggered", "発生しない"), palette.PL_CLASSES[0]),
        Category("true", Text("Triggered", "発生する"), palette.PL_CLASSES[-1]),
    ),
    raster=True,
)
_CAUTION = Text(
    "The soil model is our extension of Oka, Hibi and Fujimori (1981), and has not been compared "
    "with field or centrifuge data.",
    "構成式は岡・日比・藤森（1981）を本ツールが拡張したもので、現地観測や遠心実験とは比較していない。",
)


class _Input(NamedTuple):
    """The factor on the record for each column, with the status and flags of finding it."""

    scale: Floats
    status: Bytes
    flags: Bits


def _arguments(case: Case) -> tuple[Any, ...]:
    job, factor = case.job, case.scenario.effective_stress.strength_factor
    return job.motion, job.base, job.curves, effective_stress.EffectiveStressSettings(factor)


def _input(case: Case) -> _Input:
    """Liquefaction caps the surface motion, so a surface value is matched in total stress."""
    if case.job.drive.level == "bedrock":
        scale = Outcrop(case.job.motion).scale_for(case.shaking, case.job.drive.measure)
        return _Input(scale, np.zeros(len(case), np.uint8), np.zeros(len(case), np.uint32))
    matched = Nonlinear().response(case)
    return _Input(matched.scale, matched.status, matched.flags)


def _flags(case: Case) -> Bits:
    ground, profiles = case.ground, case.ground.deposit.profiles
    given = ground.columns.permeability_m_s[ground.slices.layer[ground.deposit.slice]]
    assumed = profiles.reduce(np.logical_or, np.isnan(given) & profiles.saturated, False)
    return case.response_flags | flag_where(assumed, Flag.ASSUMED_PERMEABILITY)


class EffectiveStress(Method):
    name = "effective_stress"
    title = Text("Effective-stress method", "有効応力法")
    tile_cells = 16
    needs_motion = True

    def leans_on(self, scenario: Scenario) -> tuple[str, ...]:
        return (Nonlinear.name,) if scenario.shaking.level == "surface" else ()

    def outputs(self, scenario: Scenario) -> Outputs:
        status = status_field(self.name, self.title)
        legend = graded(_RU_LIMITS, palette.SEQUENTIAL)
        triggered = Text("Effective-stress method: triggering", "有効応力法：液状化の発生")
        themes = (
            Theme(self.name, self.title, _RU_MAX, status, legend, _RU_LIMITS, caution=_CAUTION),
            Theme(
                _TRIGGERED.name,
                triggered,
                _TRIGGERED,
                status,
                _TRIGGERED.categories,
                caution=_CAUTION,
            ),
        )
        return Outputs((_RU_MAX, _TRIGGERED, status), themes)

    def compute(self, case: Case) -> Outcome:
        profiles, given = case.ground.deposit.profiles, _input(case)
        solved = memo_for(case.job.key, self.name).solve(
            lambda *pairs: effective_stress.solve(*pairs, *_arguments(case)), profiles, given.scale
        )
        ru_max = solved.reduce(np.maximum, np.where(np.isnan(profiles.rl), 0.0, solved.ru), 0.0)
        triggered = solved.reduce(np.logical_or, solved.triggered, False).astype(np.int8)
        status = case.status(np.where(solved.status == Status.OK, given.status, solved.status))
        unknown = has_no_result(status)
        ru_max[unknown], triggered[unknown] = np.nan, -1
        values = {_RU_MAX.name: ru_max, _TRIGGERED.name: triggered, f"status_{self.name}": status}
        return Outcome(values, _flags(case) | given.flags | solved.flags)

    def assumptions(self, scenario: Scenario) -> list[Text]:
        law = Text(
            "The effective-stress method uses our own extension of the sand model of Oka, Hibi "
            "and Fujimori (1981), set to liquefy in 20 cycles at τ/p0 = {factor:g}·RL with K0 = "
            "0.5. That reading of RL is unverified, and the model has not been compared with "
            "field or centrifuge data. Soil above {factor:g}·RL = 0.6 builds no pressure. Soil "
            "below 0.08 counts as 0.08, and so may liquefy sooner than it is found to.",
            "有効応力法は岡・日比・藤森（1981）の砂の構成式を本ツールが独自に拡張したもので、"
            "K0 = 0.5、τ/p0 = {factor:g}·RL の繰返し20回で液状化するよう定めた。このRLの解釈は"
            "未確認で、現地観測や遠心実験との比較もしていない。{factor:g}·RL が0.6を超える土では"
            "水圧は発生しないものとした。0.08未満の土は0.08として扱うため、液状化を過小に評価する"
            "おそれがある。",
        )
        seepage = Text(
            "Pore water drains to the water table, and not through the base. Where no "
            "permeability is given, unverified orders of magnitude stand in: gravel 1e-3, sand "
            "1e-4, silty sand 1e-5, silt 1e-7 and clay 1e-9 m/s.",
            "間隙水は地下水面へ排水され、基盤は不透水とした。透水係数の入力がない層には未確認の"
            "概略値（礫1e-3、砂1e-4、シルト質砂1e-5、シルト1e-7、粘土1e-9 m/s）を用いた。",
        )
        scaling = Text(
            "The effective-stress method takes the bedrock motion with which the nonlinear method "
            "meets the surface value. Its own surface motion differs once pressure builds.",
            "有効応力法の基盤入力は、逐次非線形法で地表の値に一致させた振幅とした。"
            "水圧が上昇すると、有効応力法の地表地震動はその値と異なる。",
        )
        said = [law.fill(factor=scenario.effective_stress.strength_factor), seepage]
        return [*said, scaling] if self.leans_on(scenario) else said

    def detail(self, case: Case) -> Detail:
        profiles, depth_m = case.ground.deposit.profiles, case.ground.deposit.depth_m
        traced = effective_stress.trace(profiles, _input(case).scale, *_arguments(case))
        if traced.history is None:
            return Detail()
        permeability = Text("Permeability (m/s)", "透水係数（m/s）")
        table = {
            Field("depth_m", DEPTH, decimals=3): depth_m,
            Field("rl", Text("RL", "RL"), decimals=3): profiles.rl,
            Field("permeability_m_s", permeability, decimals=9): profiles.permeability_m_s,
            _RU_MAX: traced.response.ru,
        }
        peak = Plot(_RU_MAX.label, _RU, DEPTH, (Line(_RU, traced.response.ru, depth_m),))
        return Detail((peak, *_history_panels(traced.history, traced.critical)), table=table)


def _history_panels(history: PoreHistory, cell: int) -> tuple[Plot | DepthTime, ...]:
    def at_depth(en: str, ja: str, x_label: Text, x: Floats, y_label: Text, y: Floats) -> Plot:
        title = Text(f"{en} at {{z:.1f}} m", f"深さ{{z:.1f}} mの{ja}").fill(z=history.depth_m[cell])
        return Plot(title, x_label, y_label, (Line(y_label, x, y),))

    title = Text("Pore pressure by depth and time", "過剰間隙水圧比の深さ・時間分布")
    mean = Text("Mean effective stress (kN/m²)", "平均有効応力（kN/m²）")
    shear = SHEAR_STRESS, history.shear_stress_kn_m2[cell]
    # In a deep log, the soil that can liquefy would be a thin stripe.
    shown = int(np.searchsorted(history.depth_edges_m[:-1], _DEEPEST_SHOWN_M))
    edges_m, ru = history.depth_edges_m[: shown + 1], history.ru[:shown]
    return (
        at_depth("Stress path", "有効応力経路", mean, history.mean_stress_kn_m2[cell], *shear),
        at_depth(
            "Stress and strain", "応力とひずみ", SHEAR_STRAIN, 100 * history.strain[cell], *shear
        ),
        DepthTime(title, _RU, history.time_s, edges_m, ru, (0.0, 1.0)),
        at_depth("Pore pressure", "過剰間隙水圧比", TIME, history.time_s, _RU, history.ru[cell]),
    )

"""``nonlinear``: L from the stresses of a total-stress analysis in the time domain."""

from typing import Any

from hazardmap._pipeline.case import Case
from hazardmap._pipeline.methods.wave import (
    STRAIN,
    STRESS,
    VS,
    WaveMethod,
    against_depth,
    motion_plot,
)
from hazardmap._response import nonlinear
from hazardmap._response.profiles import Response
from hazardmap._results.layout import Field
from hazardmap._results.sheet import DEPTH, Detail, Line, Plot
from hazardmap._scenario.scenario import Scenario
from hazardmap._text import Text

SHEAR_STRAIN = Text("Shear strain (%)", "せん断ひずみ（%）")
SHEAR_STRESS = Text("Shear stress (kN/m²)", "せん断応力（kN/m²）")

_SKELETONS = {
    "hyperbola": Text(
        "the hyperbola, whose strength is G0·γr", "双曲線モデル（せん断強さは G0·γr）"
    ),
    "ghe": Text(
        "the GHE skeleton, whose six constants were not checked against the railway standard",
        "GHEモデル（6つの定数は鉄道標準と未照合）",
    ),
}


def _arguments(case: Case) -> tuple[Any, ...]:
    job, settings = case.job, nonlinear.NonlinearSettings(case.scenario.nonlinear.skeleton)
    return job.drive, job.motion, job.base, job.curves, settings


class Nonlinear(WaveMethod):
    name = "nonlinear"
    title = Text("Nonlinear method", "逐次非線形法")
    tile_cells = 32

    def response(self, case: Case) -> Response:
        return case.solved(self.name, lambda *pairs: nonlinear.solve(*pairs, *_arguments(case)))

    def assumptions(self, scenario: Scenario) -> list[Text]:
        law = Text(
            "The nonlinear method takes L = τmax/σv′ from a total-stress analysis in time, with "
            "Masing hysteresis on a layer's tabulated curve or else on {skeleton}. It adds 2 % "
            "Rayleigh damping, and uses neither the soil's damping curves nor base_damping.",
            "逐次非線形法は全応力の時刻歴解析の L = τmax/σv′ による。履歴はMasing則、骨格曲線は"
            "表で与えた曲線、なければ{skeleton}とした。2 %のレーリー減衰を加え、土の減衰曲線と"
            "base_dampingは用いない。",
        )
        strength = Text(
            "In the nonlinear method a layer's strength follows from Vs and its curve, and is not "
            "measured. A layer that is too weak shields the soil above it and lowers PL, so a cell "
            "is doubtful where a layer passes 1 % strain under less than 0.2·σv′, or passes 10 %.",
            "逐次非線形法のせん断強さはVsと骨格曲線から決まる値で、実測値ではない。"
            "強さを過小に見積もった層があると上の層に揺れが伝わらず、PL値は小さくなる。"
            "このため、0.2·σv′未満の応力でひずみが1 %を超える層、または10 %を超える層がある"
            "メッシュは要注意とした。",
        )
        return [law.fill(skeleton=_SKELETONS[scenario.nonlinear.skeleton]), strength]

    def detail(self, case: Case) -> Detail:
        profiles, depth_m = case.ground.deposit.profiles, case.ground.deposit.depth_m
        traced = nonlinear.trace(profiles, case.shaking, *_arguments(case))
        if not len(traced.loop_strain):
            return Detail()
        table = {
            Field("depth_m", DEPTH, decimals=3): depth_m,
            VS: profiles.vs_m_s,
            STRAIN: 100 * traced.response.strain,
            STRESS: traced.response.stress_kn_m2,
        }
        title = Text("Stress and strain at {z:.1f} m", "深さ{z:.1f} mの応力とひずみ")
        loop = Line(SHEAR_STRESS, 100 * traced.loop_strain, traced.loop_stress_kn_m2)
        surface = Text("Surface motion", "地表の加速度波形")
        panels = (
            *(against_depth(f, table[f], depth_m) for f in (STRAIN, STRESS)),
            Plot(title.fill(z=traced.loop_depth_m), SHEAR_STRAIN, SHEAR_STRESS, (loop,)),
            motion_plot(surface, traced.surface_gal, case.job.motion.dt_s),
        )
        return Detail(panels, table=table)

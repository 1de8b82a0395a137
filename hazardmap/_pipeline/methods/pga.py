"""``pga``: L from the peak surface acceleration."""

import numpy as np

from hazardmap._arrays import Floats
from hazardmap._liquefaction import load
from hazardmap._liquefaction.screening import Assessed
from hazardmap._pipeline.case import Case
from hazardmap._pipeline.methods.triggering import Demand, SurfaceMethod
from hazardmap._scenario.scenario import Scenario
from hazardmap._text import Text


def _magnitude_factor(scenario: Scenario) -> float:
    factor = scenario.assessment.standard.magnitude_factor
    return factor(scenario.assessment.magnitude) if factor else 1.0


class Pga(SurfaceMethod):
    name = "pga"
    title = Text("PGA method", "最大加速度法")

    def check_listed(self, scenario: Scenario) -> None:
        """Every standard goes with PGA."""

    def demand(self, case: Case) -> Demand:
        surface, factor = case.surface, _magnitude_factor(case.scenario)

        def ratio(at: Assessed) -> Floats:
            pga = np.repeat(surface.pga_gal, at.counts)
            return factor * load.from_pga(pga, at.depth_m, at.sigma_v_kn_m2, at.sigma_v_eff_kn_m2)

        return Demand(ratio, surface.status, surface.flags)

    def equation(self, scenario: Scenario) -> Text:
        factor = _magnitude_factor(scenario)
        equation = f"L = {'' if factor == 1 else f'{factor:g}·'}(1 − 0.015 z)(PGA/980.665)·σv/σv′"
        return Text(equation, equation)

    def assumptions(self, scenario: Scenario) -> list[Text]:
        said = Text("The PGA method takes {equation}.", "最大加速度法は {equation} による。")
        return [said.fill(equation=self.equation(scenario))]

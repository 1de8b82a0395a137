"""The housing-land rank, from each method's FL and PL."""

import numpy as np

from hazardmap._arrays import Floats
from hazardmap._liquefaction import housing
from hazardmap._liquefaction.screening import Verdict
from hazardmap._pipeline.case import Case
from hazardmap._pipeline.extras.base import Extra, routes
from hazardmap._pipeline.ground import Ground
from hazardmap._pipeline.methods.base import Outcome, Outputs, Values
from hazardmap._results import palette
from hazardmap._results.fields import inequality, of_method, status_field
from hazardmap._results.layout import Category, Field, Theme
from hazardmap._scenario.scenario import Scenario
from hazardmap._soil.columns import ASSESSED_DEPTH_M
from hazardmap._soil.slices import saturated
from hazardmap._text import Text

_H1 = Text("Crust H1 (m)", "非液状化層厚 H1（m）")
_CAUTION = Text(
    "H1 is the thickness of the crust that does not liquefy. The ranks are for this scenario's "
    "shaking; the official ones (MLIT 2013) are for M 7.5 and 200 gal, or kh = 0.20.",
    "H1は非液状化層厚。ランクはこの想定の地震動による。正式な判定（国土交通省 2013）は、"
    "M7.5・200 galまたはkh = 0.20で行う。",
)
_MEANINGS = {
    "A": Text("marked damage is unlikely", "顕著な被害の可能性が低い"),
    "B": Text("marked damage is fairly unlikely", "顕著な被害の可能性が比較的低い"),
    "C": Text("marked damage is likely", "顕著な被害の可能性が高い"),
}
_LIMITS = (
    "H1 > 5 m",
    "3 < H1 ≤ 5 m, PL < 5",
    "3 < H1 ≤ 5 m, PL ≥ 5",
    "H1 ≤ 3 m, PL < 5",
    "H1 ≤ 3 m, PL ≥ 5",
)
_RANKS = tuple(
    Category(
        rank,
        Text("{rank} ({limits}): {meaning}", "{rank}（{limits}）：{meaning}").fill(
            rank=rank, limits=inequality(limits), meaning=_MEANINGS[rank[0]]
        ),
        colour,
    )
    for rank, limits, colour in zip(
        housing.RANKS,
        _LIMITS,
        (palette.PL_CLASSES[0], *palette.SEQUENTIAL[:3], palette.PL_CLASSES[-1]),
        strict=True,
    )
)


def _crust_m(ground: Ground, fl: Floats, clay_n: float) -> Floats:
    columns, slices = ground.columns, ground.slices
    soft = (ground.cohesive & (columns.n_value <= clay_n))[slices.layer]
    unassessed = ground.screening.verdict != Verdict.ASSESSED
    weak = (ground.on_slices(fl) <= 1) | (soft & unassessed & saturated(columns, slices))
    logged_m = columns.logged_depth_m - columns.embankment_m
    known_m = np.where(ground.short, logged_m, ASSESSED_DEPTH_M)
    return housing.crust_thickness_m(slices, weak, known_m)


class Housing(Extra):
    name = "housing_rank"
    title = Text("Housing-land rank", "宅地の液状化被害可能性ランク")
    place = "[assessment] housing_rank"
    tile_cells = 8192

    def wanted(self, scenario: Scenario) -> bool:
        asked = scenario.assessment.housing_rank
        by_default = scenario.assessment.code == "aij2019" and bool(routes(scenario))
        return by_default if asked is None else asked

    def outputs(self, scenario: Scenario) -> Outputs:
        fields, themes = [], []
        for route in routes(scenario):
            title = of_method(self.title, route.title)
            rank = Field(f"{self.name}_{route.name}", title, "category", _RANKS, raster=True)
            status = status_field(route.name, route.title)
            fields += [Field(f"h1_m_{route.name}", of_method(_H1, route.title)), rank]
            themes.append(Theme(rank.name, title, rank, status, _RANKS, (), False, _CAUTION))
        return Outputs(tuple(fields), tuple(themes))

    def compute(self, case: Case) -> Outcome:
        values: Values = {}
        for route in routes(case.scenario):
            found = route.triggering(case)
            h1_m = _crust_m(case.ground, found.fl, case.scenario.assessment.crust_clay_n)
            values[f"h1_m_{route.name}"] = np.where(np.isnan(found.pl), np.nan, h1_m)
            values[f"{self.name}_{route.name}"] = housing.rank(h1_m, found.pl)
        return Outcome(values, np.zeros(len(case), np.uint32))

    def assumptions(self, scenario: Scenario) -> list[Text]:
        said = Text(
            "The housing-land rank (MLIT 2013) counts dry soil, soil with FL > 1 and clay with "
            "N > {n:g} as crust; this rule is unverified. It is ranked under this scenario's "
            "shaking. The official rank is for M 7.5 and 200 gal (AIJ) or kh = 0.20 (JRA).",
            "宅地の判定（国土交通省 2013）では、地下水位より上の層、FL > 1の層、N > {n:g}の粘性土を"
            "非液状化層とした（未検証）。ランクはこの想定の地震動による。正式な判定は、"
            "M7.5・200 gal"
            "（建築）またはkh = 0.20（道路橋）で行う。",
        )
        return [said.fill(n=scenario.assessment.crust_clay_n)]

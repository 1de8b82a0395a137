"""``[uncertainty]``: the chances that PL exceeds 5 and 15, and the input that moves it most."""

from dataclasses import replace

import numpy as np

from hazardmap._pipeline.case import Case
from hazardmap._pipeline.extras.base import Extra, routes
from hazardmap._pipeline.extras.sampling import INPUTS, Trials
from hazardmap._pipeline.methods.base import Outcome, Outputs, Values
from hazardmap._results import palette
from hazardmap._results.fields import graded, of_method, status_field
from hazardmap._results.layout import Category, Field, Theme
from hazardmap._scenario.scenario import Scenario
from hazardmap._text import Text

_CAUSES = (
    Category("none", Text("PL does not move", "PL値は変動しない"), palette.PL_CLASSES[0]),
    *map(
        Category,
        INPUTS,
        (
            Text("Water table", "地下水位"),
            Text("N value", "N値"),
            Text("Fines content", "細粒分含有率"),
            Text("Shaking", "地震動"),
        ),
        (palette.QUALITATIVE[i] for i in (0, 4, 2, 5)),
    ),
)
_CHANCES, _SPREADS = (0.05, 0.25, 0.5, 0.75, 0.95), (0.5, 1.0, 2.0, 4.0, 8.0)
_MAPPED = (
    (Field("p_moderate", Text("Chance of PL > 5", "PL > 5となる確率")), _CHANCES),
    (Field("p_high", Text("Chance of PL > 15", "PL > 15となる確率")), _CHANCES),
    (
        Field(
            "main_input",
            Text("Input that moves PL most", "PL値を最も左右する入力"),
            "category",
            _CAUSES,
        ),
        (),
    ),
    (
        Field("pl_sd_soil", Text("Spread of PL due to the soil", "地盤によるPL値の標準偏差")),
        _SPREADS,
    ),
)
_CAUTION = Text(
    "Only the water table, N, fines and shaking vary, by assumed spreads. The error of the FL "
    "method itself is not included.",
    "地下水位・N値・細粒分含有率・地震動に仮定したばらつきのみを考慮し、FL法自体の誤差は含まない。",
)
_SD = Text("Spread of PL", "PL値の標準偏差")


class Uncertainty(Extra):
    name = "uncertainty"
    title = Text("Uncertainty", "不確実性")
    place = "[uncertainty]"
    tile_cells = 1024

    def wanted(self, scenario: Scenario) -> bool:
        return scenario.uncertainty is not None

    def outputs(self, scenario: Scenario) -> Outputs:
        fields, themes = [], []
        for route in routes(scenario):
            status = status_field(route.name, route.title)
            for base, limits in _MAPPED:
                name, title = f"{base.name}_{route.name}", of_method(base.label, route.title)
                field = replace(base, name=name, label=title, raster=True)
                legend = field.categories or graded(limits, palette.SEQUENTIAL)
                fields.append(field)
                themes.append(Theme(name, title, field, status, legend, limits, False, _CAUTION))
            fields.append(Field(f"pl_sd_{route.name}", of_method(_SD, route.title)))
        return Outputs(tuple(fields), tuple(themes))

    def compute(self, case: Case) -> Outcome:
        methods, settings = routes(case.scenario), case.scenario.uncertainty
        assert settings is not None
        spread = Trials(case, [route.demand(case) for route in methods], settings).spread()
        values: Values = {}
        for i, route in enumerate(methods):
            by_input = spread.sd_by_input[:, i]
            unknown = np.isnan(route.triggering(case).pl) | np.isnan(by_input.sum(axis=0))
            numbers = {
                "p_moderate": spread.chances[0, i],
                "p_high": spread.chances[1, i],
                "pl_sd": spread.sd[i],
                "pl_sd_soil": np.linalg.norm(by_input[: INPUTS.index("shaking")], axis=0),
            }
            values |= {
                f"{k}_{route.name}": np.where(unknown, np.nan, v) for k, v in numbers.items()
            }
            cause = np.where(by_input.max(axis=0) > 0, 1 + by_input.argmax(axis=0), 0)
            values[f"main_input_{route.name}"] = np.where(unknown, -1, cause)
        return Outcome(values, np.zeros(len(case), np.uint32))

    def assumptions(self, scenario: Scenario) -> list[Text]:
        said = Text(
            "The chances come from {samples} samples (seed {seed}) with standard deviations of "
            "{water_table_sd_m:g} m in the water table, {n_log_sd:g} in ln N, {fines_sd_pct:g} % "
            "in fines and {shaking_log_sd:g} in ln L, each {assumed_factor:g} times wider where "
            "the value was assumed or borrowed. The default spreads are our judgement and are "
            "unverified. Site response is not solved again for each sample.",
            "確率は{samples}回の試行（シード{seed}）による。"
            "標準偏差は地下水位{water_table_sd_m:g} m、"
            "ln Nで{n_log_sd:g}、細粒分含有率{fines_sd_pct:g} %、ln Lで{shaking_log_sd:g}とし、"
            "推定値と補間値では{assumed_factor:g}倍に広げた。既定のばらつきは本ツールの判断で、"
            "未検証である。応答解析は試行ごとには解き直さない。",
        )
        return [said.fill(**dict(scenario.uncertainty or {}))]

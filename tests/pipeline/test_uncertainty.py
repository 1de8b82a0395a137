"""One slice of sand has a PL in closed form, and so have its chances."""

import math

import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from tests.maps import PGA_300, cells_of, column, random_columns

SAMPLES = 400
STILL = {"water_table_sd_m": 0, "n_log_sd": 0, "fines_sd_pct": 0, "shaking_log_sd": 0}
WEIGHT = {"unit_weight_kn_m3": 18}


def sand_between_clays(fines=20, water=1.5):
    sand = WEIGHT | {"fines_pct": fines}
    return column((4, "粘土", 5, WEIGHT), (7, "中砂", 8, sand), (20, "粘土", 5), water=water)


def pl(water=1.5, n=8, fines=20, gain=1):
    effective = 99 - 9.8 * (5.5 - water)
    fines = max(fines, 10)
    na = 170 * n / (effective + 70) * (fines + 40) / 50 + (fines - 10) / 18
    r = 0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * max(na - 14, 0) ** 4.5
    load = gain * (1 - 0.015 * 5.5) * 220 / 980.665 * 99 / effective
    return (1 - r / load) * (10 - 2.75) * 3


def varied(tmp_path, layers, **spread):
    return cells_of(
        tmp_path,
        [layers],
        shaking=PGA_300 | {"value": 220},
        assessment={"max_slice_m": 10},
        uncertainty=STILL | {"samples": SAMPLES, **spread},
    ).iloc[0]


def chance_above(limit, pl_at):
    z = brentq(lambda z: pl_at(z) - limit, -6, 6)
    return norm.sf(z) if pl_at(z + 0.01) > limit else norm.cdf(z)


@pytest.mark.parametrize(
    ("spread", "cause", "pl_at"),
    [
        ({"shaking_log_sd": 0.5}, "shaking", lambda z: pl(gain=math.exp(0.5 * z))),
        ({"n_log_sd": 0.3}, "n_value", lambda z: pl(n=8 * math.exp(0.3 * z))),
        ({"water_table_sd_m": 0.4}, "water_table", lambda z: pl(water=1.5 + 0.4 * z)),
        ({"fines_sd_pct": 5}, "fines", lambda z: pl(fines=20 + 5 * z)),
    ],
)
def test_a_spread_on_one_input_matches_the_closed_form(tmp_path, spread, cause, pl_at):
    cell = varied(tmp_path, sand_between_clays(), **spread)
    expected = chance_above(5, pl_at)
    assert 0.05 < expected < 0.95
    # One draw falls in each of the equally likely strata, so at most one is in doubt.
    assert cell.p_moderate_pga == pytest.approx(expected, abs=1 / SAMPLES)
    assert cell.main_input_pga == cause
    assert (cell.pl_sd_soil_pga == 0) == (cause == "shaking")


def test_the_chance_of_high(tmp_path):
    cell = varied(tmp_path, sand_between_clays(), shaking_log_sd=0.8)
    expected = chance_above(15, lambda z: pl(gain=math.exp(0.8 * z)))
    assert cell.p_high_pga == pytest.approx(expected, abs=1 / SAMPLES)


def test_assumed_fines_spread_wider(tmp_path):
    cell = varied(tmp_path, sand_between_clays(fines=""), fines_sd_pct=4, assumed_factor=3)
    expected = chance_above(5, lambda z: pl(fines=min(10 + 12 * z, 59)))
    assert cell.p_moderate_pga == pytest.approx(expected, abs=1 / SAMPLES)


def test_with_no_spread_the_chances_are_the_plain_classes(tmp_path):
    methods = ["shake", "si", "pga"]
    cells = cells_of(tmp_path, random_columns(40), methods, uncertainty=STILL | {"samples": 7})
    for method in methods:
        classes = cells[f"class_{method}"]
        assert cells[f"p_high_{method}"].tolist() == (classes == "high").tolist()
        assert cells[f"p_moderate_{method}"].tolist() == classes.isin(["moderate", "high"]).tolist()
        assert set(cells[f"main_input_{method}"]) == {"none"}
    assert cells.class_pga.nunique() > 2

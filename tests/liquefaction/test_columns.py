"""Slices, screening, statuses and flags, as a map shows them."""

import math

import numpy as np
import pytest

from tests.maps import PGA_300, cells_of, column, random_columns

CLAY_BELOW = (20, "粘土", 5)


def flags(cell):
    return set(cell["flags"].split(","))


def plain_pl(layers, load):
    """JRA 2002, Type I, slice by slice, for sand whose unit weight and fines are given."""
    water, total, pl = layers[0]["water_table_m"], 0, 0
    for layer in layers:
        top, bottom, fines = layer["top_m"], layer["bottom_m"], layer["fines_pct"]
        cuts = sorted({top, bottom} | {z for z in (water, 20) if top < z < bottom})
        for start, end in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
            count = math.ceil(round(end - start, 6))
            step = (end - start) / count
            for z in start + step * (np.arange(count) + 0.5):
                sigma = total + layer["unit_weight_kn_m3"] * (z - top)
                effective = sigma - 9.8 * max(z - water, 0)
                na = 170 * layer["n_value"] / (effective + 70)
                na = na * (fines + 40) / 50 + (fines - 10) / 18 if fines >= 10 else na
                r = 0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * max(na - 14, 0) ** 4.5
                if water < z < 20:
                    pl += max(1 - r / load(z, sigma, effective), 0) * (10 - z / 2) * step
        total += layer["unit_weight_kn_m3"] * (bottom - top)
    return pl


@pytest.mark.parametrize(("unit", "per_unit"), [("kgf/cm2", 98.0665), ("kN/m2", 1)])
def test_si_and_pga_agree_with_a_plain_calculation(tmp_path, unit, per_unit):
    random, columns = np.random.default_rng(1), random_columns(30)
    for layer in (layer for layers in columns for layer in layers):
        layer.update(
            soil="砂", fines_pct=random.uniform(0, 35), unit_weight_kn_m3=random.uniform(16, 21)
        )
    cells = cells_of(tmp_path, columns, ["si", "pga"], assessment={"si_stress_unit": unit})
    si = 10 ** (-1.16 + 0.5 * (0.59 + 1.89 * math.log10(300)))
    loads = {
        "si": lambda z, sigma, effective: 0.01 * si / (effective / per_unit) ** 0.1,
        "pga": lambda z, sigma, effective: (1 - 0.015 * z) * 300 / 980.665 * sigma / effective,
    }
    for method, load in loads.items():
        expected = [plain_pl(layers, load) for layers in columns]
        assert max(expected) > 5
        assert cells[f"pl_{method}"].tolist() == pytest.approx(expected, rel=1e-9)


def test_an_embankment_counts_in_n1_but_not_in_the_load(tmp_path):
    given = {"unit_weight_kn_m3": 18, "fines_pct": 0, "embankment_m": 3}
    layers = column((3, "盛土", 5, given), (4, "砂", 6, given), (23, "粘土", 5), water=3)
    cell = cells_of(tmp_path, [layers]).iloc[0]
    n1 = 170 * 6 / (18 * 3.5 - 9.8 * 0.5 + 70)
    fl = 0.0882 * math.sqrt(n1 / 1.7) / ((1 - 0.015 * 0.5) * 300 / 980.665 * 9 / (9 - 4.9))
    assert cell.pl_pga == pytest.approx((1 - fl) * (10 - 0.25))
    assert "embankment" in flags(cell)


def test_aij_has_its_own_load_and_gives_the_housing_rank(tmp_path):
    given = {"unit_weight_kn_m3": 18, "fines_pct": 5}
    layers = column((4, "粘土", 3, given | {"fines_pct": 90}), (5, "砂", 4, given), CLAY_BELOW)
    soft = column((4, "粘土", 2), (20, "砂", 50), water=2)
    rules = {"code": "aij2019", "magnitude": 8}
    cells = cells_of(tmp_path, [layers, soft, column((20, "砂", 50))], assessment=rules)
    sigma, effective = 81, 81 - 9.8 * 3.5
    density = 16 * math.sqrt(4 * math.sqrt(100 / effective))
    r = 0.45 * 0.57 * (density / 100 + (density / 80) ** 14)
    load = 0.7 * 300 / 980.665 * sigma / effective * (1 - 0.015 * 4.5)
    assert cells.fl_min_pga[0] == pytest.approx(r / load)
    assert cells.h1_m_pga.tolist() == pytest.approx([4, 2, 20])
    assert (1 - r / load) * (10 - 0.5 * 4.5) > 5
    assert cells.housing_rank_pga.tolist() == ["B2", "B3", "A"]


SCREENING = [
    ("砂", {"fines_pct": 35, "plasticity_index": 30}, True),
    ("砂", {"fines_pct": 36, "plasticity_index": 15}, True),
    ("砂", {"fines_pct": 36, "plasticity_index": 16}, False),
    ("粘土", {"plasticity_index": "NP"}, True),
    ("砂", {"fines_pct": 50}, True),
    ("", {"fines_pct": 50}, True),
    ("粘土", {}, False),
    ("腐植土", {}, False),
    ("砂礫", {"d50_mm": 10, "d10_mm": 1}, True),
    ("砂礫", {"d50_mm": 11}, False),
    ("砂礫", {"d10_mm": 1.1}, False),
    ("砂", {"assess": "no"}, False),
    ("粘土", {"assess": "yes"}, True),
    ("泥岩", {}, False),
    ("コンクリート", {}, False),
]


def test_screening(tmp_path):
    columns = [column((5, soil, 2, given), CLAY_BELOW) for soil, given, _ in SCREENING]
    expected = ["ok" if assessed else "not_susceptible" for *_, assessed in SCREENING]
    assert cells_of(tmp_path, columns).status_pga.tolist() == expected


@pytest.mark.parametrize(
    ("rule", "assessed"), [("sandy", [1, 0, 0]), ("all", [1, 1, 1]), ("none", [0, 0, 0])]
)
def test_silt_with_no_plasticity_test(tmp_path, rule, assessed):
    columns = [column((5, soil, 1), CLAY_BELOW) for soil in ("砂質シルト", "シルト", "表土")]
    cells = cells_of(tmp_path, columns, assessment={"silt_without_ip": rule})
    assert (cells.pl_pga > 0).tolist() == assessed
    assert cells["flags"].str.contains("assumed_plasticity").all()


def test_deep_water_is_flagged_where_only_that_rule_makes_pl_zero(tmp_path):
    columns = [column((20, soil, 2), water=z) for soil, z in (("砂", 10), ("砂", 11), ("粘土", 11))]
    cells = cells_of(tmp_path, columns)
    assert (cells.pl_pga > 0).tolist() == [True, False, False]
    assert cells["flags"].str.contains("deep_water").tolist() == [False, True, False]


@pytest.mark.parametrize("method", ["pga", "si", "shake"])
def test_a_short_log_never_looks_safe(tmp_path, method):
    columns = [
        column((14.9, "粘土", 8)),
        column((15, "粘土", 8)),
        column((20, "粘土", 8)),
        column((5, "粘土", 8), (6, "泥岩", "")),
        column((5, "粘土", 8), (6, "泥岩", ""), (9, "粘土", 8)),
    ]
    cells = cells_of(tmp_path, columns, [method], shaking=PGA_300 | {"value": 100})
    statuses = ["incomplete_log", "ok", "not_susceptible", "not_susceptible", "incomplete_log"]
    assert cells[f"status_{method}"].tolist() == statuses
    assert cells["flags"].str.contains("short_log").tolist() == [True, True, False, False, True]


def test_pl_rises_with_shaking(tmp_path):
    columns = random_columns(40)
    weak, strong = (
        cells_of(tmp_path, columns, ["si", "pga"], shaking=PGA_300 | {"value": gal})
        for gal in (200, 400)
    )
    for name in ("pl_si", "pl_pga"):
        assert (strong[name] >= weak[name]).all()
        assert weak[name].sum() < strong[name].sum()
        assert strong[name].between(0, 100).all()

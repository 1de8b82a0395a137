"""``nonlinear`` and ``effective_stress`` on a synthetic soil table, as a user runs them."""

import numpy as np
import pandas as pd
import pytest

import hazardmap

LOGS = {  # Bottom in m, soil and N of each layer.
    "loose": [(20, "sand", 6)],
    "dense": [(20, "sand", 50)],
    "clay": [(20, "clay", 6)],
    "short": [(6, "clay", 6)],
    "shielded": [(8, "sand", 18), (14, "clay", 0), (20, "clay", 10)],
    "rock": [(5, "rock", 50)],
}
CODES = {name: f"53394{i}0011" for i, name in enumerate(LOGS)}
SCENARIO = """
methods = ["nonlinear", "effective_stress"]
[soil]
columns = "soil.csv"
water_table_m = 1.0
[shaking]
value = 250
measure = "pga"
unit = "gal"
level = "bedrock"
[assessment]
motion_type = 2
si_stress_unit = "kgf/cm2"
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder, rows = tmp_path_factory.mktemp("inputs"), ["mesh_code,top_m,bottom_m,soil,n_value"]
    for name, log in LOGS.items():
        for top, (bottom, soil, n) in zip([0, *(layer[0] for layer in log)], log, strict=False):
            rows.append(f"{CODES[name]},{top},{bottom},{soil},{n}")
    (folder / "soil.csv").write_text("\n".join(rows), "utf-8")
    (folder / "scenario.toml").write_text(SCENARIO, "utf-8")

    def run(workers=1, **changes):
        scenario = hazardmap.load_scenario(folder / "scenario.toml", **changes)
        cells = hazardmap.run(scenario, workers=workers).to_geodataframe().set_index("mesh_code")
        return cells.rename({code: name for name, code in CODES.items()})

    return run


@pytest.fixture(scope="module")
def cells(run):
    return run()


def test_loose_sand_liquefies_by_both_methods_and_dense_sand_by_neither(cells):
    loose, dense = cells.loc["loose"], cells.loc["dense"]
    assert (loose.status_nonlinear, loose.status_effective_stress) == ("ok", "ok")
    assert loose.pl_nonlinear > 0
    assert loose.triggered
    assert loose.ru_max > 0.95
    assert "assumed_permeability" in loose["flags"]
    assert (dense.pl_nonlinear, dense.triggered) == (0, False)
    assert dense.ru_max < 0.5


@pytest.mark.parametrize("method", ["nonlinear", "effective_stress"])
def test_only_a_full_log_on_sound_ground_looks_safe(cells, method):
    status = cells[f"status_{method}"]
    assert list(status[["clay", "rock"]]) == ["not_susceptible"] * 2
    assert status["short"] == "incomplete_log"
    assert status["shielded"] == "large_strain"


def test_cells_with_no_soil_have_no_value(run):
    cells = run(grid={"bbox": [139.625, 35.666, 139.635, 35.672]})
    unknown = cells[cells.status_effective_stress == "no_soil_data"]
    assert len(unknown) > 0
    assert unknown[["ru_max", "triggered", "pl_nonlinear"]].isna().all(axis=None)


def test_the_nonlinear_surface_motion_can_feed_si_and_pga(run, cells):
    fed = run(methods=["si", "pga"], site={"surface_from": "nonlinear"})
    assert fed.pga_gal["rock"] == pytest.approx(250)
    assert list(fed.status_si) == list(cells.status_nonlinear)
    assert fed.pga_gal["loose"] != run(methods=["pga"]).pga_gal["loose"]


def test_a_surface_value_gives_both_methods_the_same_bedrock_motion(run):
    surface = run(shaking={"value": 120, "level": "surface"}).loc["loose"]
    assert surface.reached_nonlinear == pytest.approx(120, rel=0.01)
    bedrock = run(shaking={"value": surface.bedrock_pga_gal_nonlinear}).loc["loose"]
    assert 0 < surface.ru_max < 0.95
    assert bedrock.ru_max == pytest.approx(surface.ru_max, rel=1e-3)


def test_effective_stress_inherits_a_surface_value_that_was_not_reached(run):
    shaking = {"value": 7.2, "measure": "intensity", "unit": None, "level": "surface"}
    loose = run(methods=["effective_stress"], shaking=shaking).loc["loose"]
    assert loose.status_effective_stress in ("target_not_reached", "large_strain")
    assert "target_not_reached" in loose["flags"]


def test_the_scenario_sets_the_soil_laws(run):
    weak = {"shaking": {"value": 60}}
    plain = run(**weak).loc["loose"]
    changed = run(**weak, nonlinear={"skeleton": "ghe"}, effective_stress={"strength_factor": 1.5})
    assert changed.ru_max["loose"] < plain.ru_max
    assert not np.isclose(changed.fl_min_nonlinear["loose"], plain.fl_min_nonlinear)


def test_threads_change_nothing(run, cells):
    pd.testing.assert_frame_equal(run(workers=2), cells, check_exact=True)

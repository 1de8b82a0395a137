"""configs/fukui.toml on the real boreholes, with its data folder pointed at the reference data."""

import pyogrio
import pytest

from tests.conftest import ROOT
from tests.maps import command, read_csv


@pytest.fixture(scope="module")
def fukui(reference_data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("fukui")
    text = (ROOT / "configs" / "fukui.toml").read_text("utf-8")
    scenario = folder / "fukui.toml"
    scenario.write_text(text.replace("../data/external", reference_data.as_posix()), "utf-8")
    ran = command("run", scenario, "-o", folder / "out")
    assert ran.status == 0, ran.err
    return folder / "out"


@pytest.mark.parametrize("method", ["shake", "si", "pga"])
def test_at_least_185_cells_with_a_hole_get_a_pl_and_the_rest_say_why(fukui, method):
    cells = pyogrio.read_dataframe(fukui / "hazard.gpkg", layer="cells")
    mapped = cells[f"pl_{method}"].notna()
    assert 185 <= (mapped & ~cells["flags"].str.contains("borrowed")).sum() <= 208
    assert set(cells[f"status_{method}"][~mapped]) <= {"no_soil_data", "invalid_input"}
    assert cells.borehole_distance_m.max() <= 1000
    assert all(row["reason"] for row in read_csv(fukui / "rejected.csv"))


def test_a_cell_has_the_result_of_its_borehole(fukui):
    cells, holes = (
        pyogrio.read_dataframe(fukui / "hazard.gpkg", layer=name) for name in ("cells", "boreholes")
    )
    mapped = cells[cells.pl_shake.notna()]
    by_hole = holes.set_index("borehole_id").loc[mapped.borehole_id]
    for name in ("pl_shake", "pl_si", "pl_pga", "status_shake"):
        assert mapped[name].tolist() == by_hole[name].tolist()

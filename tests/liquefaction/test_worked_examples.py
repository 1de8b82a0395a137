"""Other programs' FL and PL, through the whole pipeline, to their printed digits."""

import pandas as pd
import pytest

from tests.maps import cells_of, column


def pga(kh):
    return {"value": float(kh), "measure": "pga", "unit": "g"}


@pytest.mark.parametrize(
    ("hole", "edition", "printed_pl"),
    [(1, 1996, 19.458), (1, 2017, 10.057), (2, 1996, 5.666), (2, 2017, 1.777)],
)
def test_two_boreholes(reference_data, tmp_path, hole, edition, printed_pl):
    table = pd.read_csv(reference_data / "worked" / "jra_two_boreholes.csv")
    log = table[(table.borehole == hole) & (table.edition == edition)]

    def assessing(chosen):
        layers = [
            (
                row.bottom_m,
                "",
                row.N_for_jra,
                {
                    "fines_pct": row.FC,
                    "unit_weight_kn_m3": row.gamma_kNm3,
                    "assess": "yes" if row.Index in chosen else "no",
                },
            )
            for row in log.itertuples()
        ]
        return column(*layers, water=log.gwl_m.iloc[0])

    assessed = log[log.assessed == 1]
    whole_layers = assessed[assessed.bottom_m <= 20]
    columns = [assessing(assessed.index), *(assessing([i]) for i in whole_layers.index)]
    rules = {"code": f"jra{edition}", "max_slice_m": 100, "water_unit_weight_kn_m3": 9.81}
    cells = cells_of(tmp_path, columns, shaking=pga(log.kh.iloc[0]), assessment=rules)
    assert round(cells.pl_pga[0], 3) == printed_pl
    assert cells.fl_min_pga[1:].tolist() == pytest.approx(list(whole_layers.R / whole_layers.L))


@pytest.mark.parametrize("row", [0, 1])
def test_a_single_point_under_each_type_of_motion(reference_data, tmp_path, row):
    point = pd.read_csv(reference_data / "worked" / "jra_single_point.csv").iloc[row]
    wet = {"unit_weight_kn_m3": point.gamma_sat, "fines_pct": point.FC, "assess": "no"}
    layers = column(
        (point.gwl_m, "砂", 10, {"unit_weight_kn_m3": point.gamma_t}),
        (point.z_m - 0.5, "砂", 10, wet),
        (point.z_m + 0.5, "砂", point.N, wet | {"assess": "yes"}),
        water=point.gwl_m,
    )
    rules = {"motion_type": int(point.motion_type)}
    cells = cells_of(tmp_path, [layers], shaking=pga(point.kh), assessment=rules)
    assert round(cells.fl_min_pga[0], 4) == point.FL

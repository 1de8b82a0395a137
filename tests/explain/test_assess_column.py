"""`hazardmap.assess_column`."""

import csv

import numpy as np
import pandas as pd
import pytest

from hazardmap import InputError, assess_column
from tests.explain.sheets import VARIED, sheet, tables
from tests.maps import PGA_300, cells_of, write_map, write_record

LAYERS = {"top_m": [0, 8], "bottom_m": [8, 20], "soil": ["fine sand", "clay"], "n_value": [6, 3]}


def assess(layers=LAYERS, **changes):
    return assess_column(layers, **{"water_table_m": 1.0, "shaking": PGA_300, **changes})


def test_a_column_is_a_cell_of_the_map(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    methods = ["shake", "si", "pga", "displacement"]
    rules, motion = {"si_stress_unit": "kgf/cm2"}, write_record(tmp_path)
    found = assess(VARIED, water_table_m=None, methods=methods, assessment=rules, motion=motion)
    cell = cells_of(tmp_path, [VARIED], methods).drop(columns=["mesh_code", "geometry"]).iloc[0]
    assert found.values == {name: None if pd.isna(v) else v for name, v in cell.items()}
    rows = tables(sheet(write_map(tmp_path, [VARIED], methods)), tmp_path)[""]
    table = pd.DataFrame(rows).drop(columns="mesh_code")
    assert list(found.slices) == list(table)
    numbers = found.slices.select_dtypes("float").columns
    np.testing.assert_array_equal(found.slices[numbers], table[numbers])


@pytest.mark.parametrize(("edition", "pl"), [("1996", 19.458), ("2017", 10.057)])
def test_another_programs_borehole(reference_data, edition, pl):
    with (reference_data / "worked" / "jra_two_boreholes.csv").open(encoding="utf-8") as file:
        rows = [r for r in csv.DictReader(file) if (r["borehole"], r["edition"]) == ("1", edition)]
    names = {"N_for_jra": "n_value", "FC": "fines_pct", "gamma_kNm3": "unit_weight_kn_m3"}
    names |= {"assessed": "assess", "top_m": "top_m", "bottom_m": "bottom_m"}
    found = assess(
        [{ours: row[theirs] for theirs, ours in names.items()} for row in rows],
        water_table_m=0,
        shaking={"measure": "pga", "unit": "g", "value": 0.32},
        assessment={"code": f"jra{edition}", "max_slice_m": 9, "water_unit_weight_kn_m3": 9.81},
    )
    assert round(found.values["pl_pga"], 3) == pl


@pytest.mark.parametrize(
    "layers",
    [
        pd.DataFrame(LAYERS),
        pd.DataFrame(LAYERS, index=[7, 7]).iloc[::-1],
        pd.DataFrame(LAYERS).to_dict("records"),
        pd.DataFrame(LAYERS).convert_dtypes().astype({"soil": "category"}),
        {name: np.array(values) for name, values in LAYERS.items()},
        LAYERS | {"n_value": [6, "3/30"], "fines_pct": [None, np.nan], "assess": [True, None]},
        LAYERS | {"mesh_code": ["5339359911"] * 2},
        {
            "上端深度(cm)": [0, 800],
            "下端深度(cm)": [800, 2000],
            "土質名": ["細砂", "粘土"],
            "N値": [6, 3],
        },
    ],
)
def test_every_form_of_table_gives_the_same(layers):
    assert assess(layers).values["pl_pga"] == assess().values["pl_pga"] > 15


def test_the_callers_table_is_left_alone():
    layers = pd.DataFrame(LAYERS)
    assess(layers)
    pd.testing.assert_frame_equal(layers, pd.DataFrame(LAYERS))


@pytest.mark.parametrize(
    ("layers", "said"),
    [
        (LAYERS | {"top_m": [0, 9]}, "layers: row 2, top_m: the column has a gap from 8 m"),
        (LAYERS | {"n_value": [-6, 3]}, "layers: row 1, n_value: '-6' is negative"),
        (LAYERS | {"n_value": [6, None]}, "layers: row 2, n_value: N is blank"),
        (LAYERS | {"n_value": [6, [3]]}, "layers: row 2, n_value: '[3]' is not a number"),
        (LAYERS | {"fines_pct": [10, np.inf]}, "layers: row 2, fines_pct: 'inf' is not a number"),
        (LAYERS | {"water_table_m": [2, 2]}, "layers: it has a water table"),
        ({"top_m": [0], "bottom_m": [20]}, "layers: there is no column n_value"),
        (LAYERS | {"n_value": [6]}, "layers: this is not a table"),
        ("columns.csv", "layers: this is not a table"),
        ([], "layers: there are no layers"),
    ],
)
def test_bad_layers_are_named_with_their_row(layers, said):
    with pytest.raises(InputError) as raised:
        assess(layers)
    assert str(raised.value).startswith(said)
    assert not any(word in str(raised.value) for word in ("--skip", "mesh_code", "5339"))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"water_table_m": "deep"}, "water_table_m: 'deep' is not a number"),
        ({"water_table_m": [1, 2]}, "water_table_m: [1, 2] is not a number"),
        ({"water_table_m": np.nan}, "water_table_m: the column has no water level"),
        ({"water_table_m": 150}, "water_table_m: the column has its water table at 150 m"),
        ({"shaking": 6.0}, "shaking: 6.0 is not a section"),
        ({"shaking": {"measure": "pga", "value": 300}}, "shaking: PGA has no unit"),
        ({"shaking": {"measure": "si", "path": "si.tif"}}, "[shaking] path: this is for maps"),
        ({"grid": {"mesh": "250m"}}, "[grid]: this is for maps"),
        ({"methods": ["si"]}, "[assessment] si_stress_unit: si needs the unit"),
        ({"methods": ["shak"]}, "methods: 'shak' is not a method"),
        ({"assesment": {}}, "assesment: unknown key. Did you mean 'assessment'?"),
    ],
)
def test_bad_settings_are_named(changes, said):
    with pytest.raises(InputError) as raised:
        assess(**changes)
    assert str(raised.value).startswith(said)


def test_what_a_map_would_warn_of_is_a_warning():
    with pytest.warns(UserWarning, match="layers: soil names that are not known.*zzz"):
        assess(LAYERS | {"soil": ["zzz", "clay"]})
    with pytest.warns(UserWarning, match="layers: columns not used: remarks"):
        assess(LAYERS | {"remarks": ["", "soft"]})

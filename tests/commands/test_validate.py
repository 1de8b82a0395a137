import json

import numpy as np
import pytest
import scipy.stats

from tests.maps import MESH, codes, column, command, random_columns, read_csv, write_csv, write_map

LOOSE, DENSE, CLAY = (column((20, soil, n)) for soil, n in (("砂", 4), ("砂", 45), ("粘土", 5)))
ODD = ["<script>", "=1+1", "$x$", 'a & "b"']


def validate(folder, columns, observed, *options, sites=None, **sections):
    scenario = write_map(folder, columns, **sections)
    rows = [
        {"mesh_code": code, "observed": word, "地形": ODD[i % 4]}
        for i, (code, word) in enumerate(zip(sites or codes(len(columns)), observed, strict=True))
    ]
    table = write_csv(folder / "observed.csv", rows)
    ran = command("validate", scenario, table, "-o", folder / "out", *options)
    assert ran.status == 0, ran.err
    scores = json.loads((folder / "out" / "validation.json").read_text("utf-8"))
    return scores["methods"]["pga"], read_csv(folder / "out" / "validation_points.csv")


def counts(scores):
    return [scores[key] for key in ("hits", "misses", "false_alarms", "correct_negatives")]


def test_sites_built_to_the_counts_of_pwri_note_4280(tmp_path):
    columns = [LOOSE] * (55 + 97 + 10) + [DENSE] * 30 + [CLAY] * 4
    observed = ["yes"] * 55 + ["no"] * 97 + ["near"] * 10 + ["no"] * 34
    scores, _ = validate(tmp_path, columns, observed)
    assert counts(scores) == [55, 0, 97, 34]
    assert scores["agreement"] == 89 / 186
    assert scores["near"] == 10
    assert scores["observed_by_class"]["no"] == {"none": 34, "low": 0, "moderate": 0, "high": 97}


def test_sites_that_the_map_says_nothing_of_are_never_correct_negatives(tmp_path):
    west, south, east, north = MESH.bounds(np.array(codes(3)))
    grid = {"bbox": [west.min(), south.min(), east.max(), north.max()]}
    sites = [*codes(3), 5339461111]
    short = column((5, "粘土", 5))
    scores, points = validate(
        tmp_path, [DENSE, None, short], ["yes", "no", "no", "no"], sites=sites, grid=grid
    )
    assert counts(scores) == [0, 1, 0, 1]
    assert (scores["no_data"], scores["outside_map"], scores["doubtful"]) == (1, 1, 1)
    assert [row["outcome"] for row in points] == [
        "miss",
        "no_data",
        "correct_negative",
        "outside_map",
    ]


def test_the_roc_area_is_the_mann_whitney_statistic_and_groups_add_up(tmp_path):
    observed = np.random.default_rng(0).choice(["yes", "no"], 60)
    scores, points = validate(
        tmp_path, random_columns(55) + [CLAY] * 5, observed, "--group", "地形"
    )
    yes, no = ([float(r["pl"]) for r in points if r["observed"] == word] for word in ("yes", "no"))
    u = scipy.stats.mannwhitneyu(yes, no).statistic
    assert scores["roc_area"] == pytest.approx(u / (len(yes) * len(no)))
    groups = scores["groups"]["地形"]
    assert set(groups) == set(ODD)
    assert np.sum([counts(group) for group in groups.values()], axis=0).tolist() == counts(scores)
    assert points[1]["group_地形"] == "'=1+1"


def test_the_chart_takes_the_second_lowest_fl_within_10_m(tmp_path):
    given = {"unit_weight_kn_m3": 18, "fines_pct": 0}
    layers = [
        (1, "砂", 30),
        (2, "砂", 1),
        (3, "砂", 30),
        (4, "砂", 3),
        (10, "砂", 30),
        (20, "砂", 0),
    ]
    one_slice = column((1, "粘土", 5), (2, "砂", 9), (20, "粘土", 5))
    columns = [column(*((*layer, given) for layer in layers)), one_slice, CLAY]
    _, points = validate(tmp_path, columns, ["yes", "no", "no"])
    assert [row["depth_m"] for row in points] == ["3.5", "1.5", ""]
    assert float(points[0]["n1"]) == pytest.approx(170 * 3 / (63 - 9.8 * 2.5 + 70))


def test_a_second_earthquake_is_drawn_beside_the_first(tmp_path):
    sites = [LOOSE, DENSE], ["yes", "no"], "--group", "地形"
    validate(tmp_path / "alone", *sites, output={"title": "$x$ 2011", "language": "ja"})
    beside = tmp_path / "alone" / "out" / "validation_points.csv"
    validate(
        tmp_path / "both",
        *sites,
        "--beside",
        beside,
        output={"title": "$x$ 2011", "language": "ja"},
    )
    for name, differs in (
        ("n1_pga.png", True),
        ("n1_pga_group1.png", True),
        ("validation.png", False),
    ):
        alone, both = ((tmp_path / run / "out" / name).read_bytes() for run in ("alone", "both"))
        assert (alone != both) == differs

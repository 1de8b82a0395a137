import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazardmap._shaking.conversions import displayed_intensity, from_intensity, to_intensity

MEASURES = ["intensity", "pga", "pgv", "si"]


@pytest.mark.parametrize(
    ("value", "measure", "intensity"),
    [
        (100, "pga", 0.59 + 2 * 1.89),
        (1, "pgv", 2.165),
        (10, "pgv", 2.002 + 2.603 - 0.213),
        (100, "pgv", 2.002 + 2 * 2.603 - 4 * 0.213),
        (10, "si", 4.32),
        (5.5, "intensity", 5.5),
    ],
)
def test_to_intensity(value, measure, intensity):
    assert to_intensity(value, measure) == pytest.approx(intensity)


def test_from_intensity_uses_the_regressions_made_in_that_direction():
    assert from_intensity(6.0, "si") == pytest.approx(69.183, abs=0.001)
    assert from_intensity(6.0, "pga") == pytest.approx(676.08, abs=0.01)


@given(st.floats(-1, 7.5), st.sampled_from(["intensity", "pgv", "si"]))
def test_round_trip(intensity, measure):
    back = to_intensity(from_intensity(intensity, measure), measure)
    assert back == pytest.approx(intensity, abs=1e-9)


@pytest.mark.parametrize("measure", MEASURES)
def test_stronger_is_never_weaker(measure):
    assert (np.diff(to_intensity(np.geomspace(1e-3, 1e8, 20001), measure)) >= 0).all()
    assert (np.diff(from_intensity(np.linspace(-2, 12, 20001), measure)) >= 0).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measure", MEASURES[1:])
def test_no_data_and_no_motion_stay_apart(measure):
    np.testing.assert_array_equal(to_intensity([np.nan, 0], measure), [np.nan, -np.inf])
    np.testing.assert_array_equal(from_intensity([np.nan, -np.inf], measure), [np.nan, 0])


def test_display_rounds_to_two_decimals_then_cuts():
    shown = displayed_intensity([4.494, 4.495, 4.59, 5.999, 5.1, 0.0])
    assert shown.tolist() == [4.4, 4.5, 4.5, 6.0, 5.1, 0.0]

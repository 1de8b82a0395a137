import numpy as np
import pytest

from hazardmap._shaking.synthetic import synthetic_motion
from tests.shaking.oscillator import peak_response

TYPES = pytest.mark.parametrize("motion_type", [1, 2])


@pytest.mark.parametrize(("motion_type", "seconds"), [(1, 80), (2, 30)])
def test_two_unrelated_components_of_the_stated_length(motion_type, seconds):
    motion = synthetic_motion(motion_type)
    assert (motion.horizontal_gal.shape, motion.dt_s) == ((2, 100 * seconds), 0.01)
    assert abs(np.corrcoef(motion.horizontal_gal)[0, 1]) < 0.16


@TYPES
def test_it_is_the_same_every_time(motion_type):
    fresh = synthetic_motion.__wrapped__(motion_type)
    assert np.array_equal(fresh.horizontal_gal, synthetic_motion(motion_type).horizontal_gal)


@TYPES
def test_it_starts_and_ends_at_rest(motion_type):
    gal = synthetic_motion(motion_type).horizontal_gal
    assert np.abs(gal[:, [0, -1]]).max() < 0.1
    assert gal.sum(axis=1) * 0.01 == pytest.approx([0, 0], abs=1e-6)


@TYPES
def test_the_response_spectrum_has_the_design_shape(motion_type):
    periods_s = np.geomspace(0.1, 4, 100)
    shape = np.where(periods_s < 0.16, 0.4 + 3.75 * periods_s, np.minimum(1, 0.64 / periods_s))
    for gal in synthetic_motion(motion_type).horizontal_gal:
        sd_cm = np.array([peak_response(gal, 0.01, t, 0.05, derivative=0) for t in periods_s])
        assert sd_cm * (2 * np.pi / periods_s) ** 2 == pytest.approx(250 * shape, rel=0.15)

"""A damped oscillator stepped in time, as a check on the responses found by transform."""

import numpy as np
from scipy import signal


def peak_response(gal, dt_s, period_s, damping, derivative):
    """The peak relative displacement (derivative 0) or velocity (1), for piecewise linear input."""
    omega = 2 * np.pi / period_s
    system = [-1] + [0] * derivative, [1, 2 * damping * omega, omega**2]
    numerator, denominator, _ = signal.cont2discrete(system, dt_s, "foh")
    return np.abs(signal.lfilter(numerator[0], denominator, gal)).max()

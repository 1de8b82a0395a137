"""A plain equivalent-linear solver (Kramer 1996, section 7.2), and columns to try it on.

It works on the full band in double precision, and shares no code with the real one.
"""

from types import SimpleNamespace

import numpy as np

from hazardmap._response.profiles import HalfSpace, Profiles

BASE = HalfSpace(400.0, 2.0, 0.02)


def profile(
    thickness_m, vs_m_s, density_t_m3=1.8, reference_strain=0.001, max_damping=0.21, curve=-1
):
    """One column."""
    count = len(thickness_m)

    def each(value, dtype=float):
        return np.array(np.broadcast_to(value, count), dtype)

    return Profiles(
        offsets=np.array([0, count]),
        thickness_m=each(thickness_m),
        density_t_m3=each(density_t_m3),
        vs_m_s=each(vs_m_s),
        reference_strain=each(reference_strain),
        max_damping=each(max_damping),
        curve=each(curve, np.int32),
        sigma_v_eff_kn_m2=each(np.nan),
        saturated=each(True, bool),
        cohesive=each(False, bool),
        d50_mm=each(np.nan),
        permeability_m_s=each(np.nan),
        rl=each(np.nan),
    )


def soft_column(seed, slices=30):
    """Synthetic alluvium: sand and clay in 1 m slices, stiffening with depth."""
    random = np.random.default_rng(seed)
    clay = random.random(slices) < 0.4
    vs_m_s = (120 + 4 * np.arange(slices)) * random.uniform(0.8, 1.25, slices)
    return profile(
        np.ones(slices),
        vs_m_s,
        np.where(clay, 1.65, 1.9),
        np.where(clay, 0.0018, 0.001),
        np.where(clay, 0.17, 0.21),
    )


def solve_plainly(column, outcrop_gal, dt_s, base=BASE, strain_ratio=0.65, tolerance=0.01):
    """Peaks over the components, and the surface motion, of one column with hyperbolic curves."""
    samples = outcrop_gal.shape[1]
    length = 2 ** int(np.ceil(np.log2(samples + min(samples, 40 / dt_s))))
    omega = 2 * np.pi * np.fft.rfftfreq(length, dt_s)
    parts = [
        _iterate(column, np.fft.rfft(gal, length), omega, base, strain_ratio, tolerance)
        for gal in outcrop_gal
    ]
    strain, stress, surface, errors = map(np.array, zip(*parts, strict=True))
    return SimpleNamespace(
        strain=strain.max(axis=0),
        stress_kn_m2=stress.max(axis=0),
        surface_gal=surface,
        converged=errors.max() <= tolerance,
    )


def _iterate(column, outcrop, omega, base, strain_ratio, tolerance):
    def soil_at(strain):
        ratio = 1 / (1 + strain_ratio * strain / column.reference_strain)
        return np.array([ratio, 0.02 + (column.max_damping - 0.02) * (1 - ratio)])

    velocity = np.append(0, outcrop[1:] / (100j * omega[1:]))
    soil = soil_at(np.abs(np.fft.irfft(velocity)).max() / column.vs_m_s)
    density = np.append(column.density_t_m3, base.density_t_m3)
    for _ in range(30):
        ratio, h = np.append(soil[0], 1), np.append(soil[1], base.damping)
        modulus = density * np.append(column.vs_m_s, base.vs_m_s) ** 2 * ratio
        modulus = modulus * (np.sqrt(1 - 4 * h**2) + 2j * h)
        strains, transfer = _waves(column.thickness_m, density, modulus, omega)
        strain = np.abs(np.fft.irfft(strains * velocity)).max(axis=1)
        previous, soil = soil, soil_at(strain)
        error = np.abs(1 - previous / soil).max(initial=0)
        if error <= tolerance:
            break
    stress = np.abs(np.fft.irfft(modulus[:-1, None] * strains * velocity)).max(axis=1)
    return strain, stress, np.fft.irfft(transfer * outcrop), error


def _waves(thickness_m, density, modulus, omega):
    """Mid-slice strain over outcrop velocity, and surface over outcrop motion."""
    vs = np.sqrt(modulus / density)
    up, down = np.ones((2, len(omega)), complex)
    strains = np.empty((len(thickness_m), len(omega)), complex)
    for i, h in enumerate(thickness_m):
        half = np.exp(0.5j * omega * h / vs[i])
        up, down = up * half, down / half
        strains[i] = (up - down) / vs[i]
        up, down = up * half, down / half
        alpha = density[i] * vs[i] / (density[i + 1] * vs[i + 1])
        up, down = (
            (up * (1 + alpha) + down * (1 - alpha)) / 2,
            (up * (1 - alpha) + down * (1 + alpha)) / 2,
        )
    return strains / (2 * up), 1 / up

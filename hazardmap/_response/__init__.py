"""Site response: profiles and a motion in, stresses and the surface motion out."""

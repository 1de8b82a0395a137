"""The time-domain column that `nonlinear` and `effective_stress` share, and its soil laws."""

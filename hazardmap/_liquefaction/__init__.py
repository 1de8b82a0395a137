"""Resistance R, load L, and the indices FL and PL."""

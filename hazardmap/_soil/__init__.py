"""Soil columns as flat arrays: names, defaults, slices, stresses and boreholes."""

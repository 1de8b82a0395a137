"""Measures of shaking, their conversions, and records."""

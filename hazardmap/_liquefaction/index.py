"""The liquefaction potential index PL and its classes."""

CLASS_LIMITS = (0.0, 5.0, 15.0)

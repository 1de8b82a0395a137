"""Liquefaction hazard maps."""

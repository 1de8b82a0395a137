"""Horizontal ground displacement by mode analysis.

Izawa, Ueda, Usami and Murono, "Simple Evaluation of the Vertical Distribution of the Horizontal
Displacement of the Liquefiable Ground with a Mode Analysis", Railway Technical Research Institute.
Equation numbers in this package are that paper's.
"""

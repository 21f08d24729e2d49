"""The cheapest tubular column that carries a load. Its variables are the diameter and the wall's thickness, in cm."""

import numpy as np
from scipy.optimize import NonlinearConstraint

LOAD, YIELD_STRESS, ELASTICITY, LENGTH = 2500, 500, 0.85e6, 250  # In kgf and cm.


def cost(x: np.ndarray) -> float:
    diameter, thickness = x
    return 9.82 * diameter * thickness + 2 * diameter


def stress_ratios(x: np.ndarray) -> tuple[float, float]:
    """The stress, as shares of those at which the column yields and buckles."""
    diameter, thickness = x
    stress = LOAD / (np.pi * diameter * thickness)
    buckling_stress = np.pi**2 * ELASTICITY * (diameter**2 + thickness**2) / (8 * LENGTH**2)
    return stress / YIELD_STRESS, stress / buckling_stress


CONSTRAINTS = [NonlinearConstraint(stress_ratios, -np.inf, 1)]

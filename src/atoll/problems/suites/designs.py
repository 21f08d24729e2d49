"""Nine classic problems of engineering design. Each name is in use for several problems; docs/suites.md has others."""

from math import pi

from atoll.kernels.constants import exact_power
from atoll.kernels.lanes import sqrt
from atoll.kernels.terms import Term
from atoll.problems.formulas import Values, formula, suite_of

SQRT_2 = exact_power(2, 1, 2)


def _beam(x1: Term, x2: Term, x3: Term, x4: Term, divisor: float) -> tuple[Term, list[Term]]:
    """The cost, and the limits on shear, bending and the weld's size. The versions differ in the polar moment j."""
    r = sqrt(x2**2 + (x1 + x3) ** 2) / 2
    j = 2 * SQRT_2 * x1 * x2 * (x2**2 / divisor + (x1 + x3) ** 2 / 4)
    a, b = 6000 / (SQRT_2 * x1 * x2), 6000 * (14 + x2 / 2) * r / j
    f = 1.10471 * x1**2 * x2 + 0.04811 * x3 * x4 * (14 + x2)
    return f, [sqrt(a**2 + a * b * x2 / r + b**2) - 13600, 504000 / (x4 * x3**2) - 30000, x1 - x4]


def _buckling(x3: Term, x4: Term) -> Term:
    return 4.013 * (30e6 / 196) * x3 * x4**3 * (1 - x3 * exact_power(0.625, 1, 2) / 28)


@formula([(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], 1.7248523086)
def welded_beam(x1: Term, x2: Term, x3: Term, x4: Term) -> Values:
    """Welded beam, with seven constraints."""
    f, g = _beam(x1, x2, x3, x4, 12)
    g += [0.10471 * x1**2 + 0.04811 * x3 * x4 * (14 + x2) - 5, 0.125 - x1]
    return f, [*g, 2.1952 / (x3**3 * x4) - 0.25, 6000 - _buckling(x3, x4) / 6], []


@formula([(0.125, 2), (0.1, 10), (0.1, 10), (0.1, 2)], 1.6702177263)
def welded_beam_cec2020(x1: Term, x2: Term, x3: Term, x4: Term) -> Values:
    """Welded beam, as RC19 of CEC2020's real-world suite."""
    f, g = _beam(x1, x2, x3, x4, 4)
    return f, [*g, 3.2928 / (x3**2 * x4) - 0.25, 6000 - _buckling(x3, x4) / exact_power(30, 1, 2)], []


def _vessel(s: Term, t: Term, x3: Term, x4: Term) -> Values:
    f = 0.6224 * s * x3 * x4 + 1.7781 * t * x3**2 + 3.1661 * s**2 * x4 + 19.84 * s**2 * x3
    return f, [0.0193 * x3 - s, 0.00954 * x3 - t, 1296000 - pi * x3**2 * x4 - 4 * pi * x3**3 / 3, x4 - 240], []


@formula([(1, 99), (1, 99), (10, 200), (10, 200)], 6059.7143350484, whole=(1, 2))
def pressure_vessel(x1: Term, x2: Term, x3: Term, x4: Term) -> Values:
    """Pressure vessel, with thicknesses in whole sixteenths of an inch."""
    return _vessel(x1 / 16, x2 / 16, x3, x4)


@formula([(0, 99), (0, 99), (10, 200), (10, 200)], 5885.3327736165)
def pressure_vessel_continuous(x1: Term, x2: Term, x3: Term, x4: Term) -> Values:
    """Pressure vessel, with any thicknesses."""
    return _vessel(x1, x2, x3, x4)


@formula([(0.05, 2), (0.25, 1.3), (2, 15)], 0.012665232788)
def spring(x1: Term, x2: Term, x3: Term) -> Values:
    """Tension and compression spring."""
    g = [
        1 - x2**3 * x3 / (71785 * x1**4),
        (4 * x2**2 - x1 * x2) / (12566 * (x2 * x1**3 - x1**4)) + 1 / (5108 * x1**2) - 1,
        1 - 140.45 * x1 / (x2**2 * x3),
        (x1 + x2) / 1.5 - 1,
    ]
    return (x3 + 2) * x2 * x1**2, g, []


@formula([(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)], 2994.4710661468, whole=(3,))
def speed_reducer(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term, x6: Term, x7: Term) -> Values:
    """Speed reducer, with a whole number of teeth."""
    f = 0.7854 * x1 * x2**2 * (3.3333 * x3**2 + 14.9334 * x3 - 43.0934) - 1.508 * x1 * (x6**2 + x7**2)
    f += 7.4777 * (x6**3 + x7**3) + 0.7854 * (x4 * x6**2 + x5 * x7**2)
    m = x2 * x3
    ratios = [
        27 / (x1 * x2 * m),
        397.5 / (x1 * m**2),
        1.93 * x4**3 / (m * x6**4),
        1.93 * x5**3 / (m * x7**4),
        sqrt((745 * x4 / m) ** 2 + 16.9e6) / (110 * x6**3),
        sqrt((745 * x5 / m) ** 2 + 157.5e6) / (85 * x7**3),
        m / 40,
        5 * x2 / x1,
        x1 / (12 * x2),
        (1.5 * x6 + 1.9) / x4,
        (1.1 * x7 + 1.9) / x5,
    ]
    return f, [ratio - 1 for ratio in ratios], []


@formula([(0, 1)] * 2, 263.8958433765)
def three_bar_truss(x1: Term, x2: Term) -> Values:
    """Three-bar truss."""
    d = SQRT_2 * x1**2 + 2 * x1 * x2
    g = [2 * (SQRT_2 * x1 + x2) / d - 2, 2 * x2 / d - 2, 2 / (x1 + SQRT_2 * x2) - 2]
    return 100 * (2 * SQRT_2 * x1 + x2), g, []


@formula([(0.01, 100)] * 5, 1.3399563606)
def cantilever_beam(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term) -> Values:
    """Cantilever beam of five hollow sections."""
    return 0.0624 * (x1 + x2 + x3 + x4 + x5), [61 / x1**3 + 37 / x2**3 + 19 / x3**3 + 7 / x4**3 + 1 / x5**3 - 1], []


@formula([(12, 60)] * 4, 2.7008571489e-12, whole=(1, 2, 3, 4))
def gear_train(x1: Term, x2: Term, x3: Term, x4: Term) -> Values:
    """Gear train, with whole numbers of teeth and no constraints."""
    return (1 / 6.931 - x1 * x2 / (x3 * x4)) ** 2, [], []


SUITE = suite_of("designs", "Nine classic engineering designs, such as the welded beam, with constraints.", vars())

"""The 24 constrained problems of CEC2006 (Liang et al. 2006), with the constraints in the organisers' order."""

from collections.abc import Iterable
from functools import reduce
from operator import add, mul

from atoll.kernels.lanes import maximum, minimum, rint, sqrt
from atoll.kernels.maths import cos, exp, log, power, sin, sinpi
from atoll.kernels.terms import Term, where
from atoll.problems.formulas import Values, formula, suite_of


def _sum(terms: Iterable[Term]) -> Term:
    return reduce(add, terms)


def _product(terms: Iterable[Term]) -> Term:
    return reduce(mul, terms)


def _dot(weights: Iterable[float], terms: Iterable[Term]) -> Term:
    return _sum(weight * term for weight, term in zip(weights, terms, strict=True))


@formula([(0, 1)] * 9 + [(0, 100)] * 3 + [(0, 1)], -15.0)
def g01(*x: Term) -> Values:
    """Quadratic, with 9 inequalities."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, _ = x
    g = [2 * x1 + 2 * x2 + x10 + x11 - 10, 2 * x1 + 2 * x3 + x10 + x12 - 10, 2 * x2 + 2 * x3 + x11 + x12 - 10]
    g += [x10 - 8 * x1, x11 - 8 * x2, x12 - 8 * x3, x10 - 2 * x4 - x5, x11 - 2 * x6 - x7, x12 - 2 * x8 - x9]
    return 5 * _sum(xi - xi**2 for xi in x[:4]) - _sum(x[4:]), g, []


@formula([(0, 10)] * 20, -0.8036191042)
def g02(*x: Term) -> Values:
    """Nonlinear, with 2 inequalities."""
    squares = [cos(xi) ** 2 for xi in x]
    bump = _sum(each**2 for each in squares) - 2 * _product(squares)
    return -abs(bump) / sqrt(_dot(range(1, 21), (xi**2 for xi in x))), [0.75 - _product(x), _sum(x) - 150], []


@formula([(0, 1)] * 10, -1.0005001)
def g03(*x: Term) -> Values:
    """Polynomial, with 1 equality."""
    return -100000 * _product(x), [], [_sum(xi**2 for xi in x) - 1]


@formula([(78, 102), (33, 45)] + [(27, 45)] * 3, -30665.5386717834)
def g04(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term) -> Values:
    """Quadratic, with 6 inequalities."""
    f = 5.3578547 * x3**2 + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141
    u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5
    v = 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * x3**2
    w = 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4
    return f, [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w], []


@formula([(0, 1200)] * 2 + [(-0.55, 0.55)] * 2, 5126.4967140071)
def g05(x1: Term, x2: Term, x3: Term, x4: Term) -> Values:
    """Cubic, with 2 inequalities and 3 equalities."""
    h = [
        1000 * (sin(-x3 - 0.25) + sin(-x4 - 0.25)) + 894.8 - x1,
        1000 * (sin(x3 - 0.25) + sin(x3 - x4 - 0.25)) + 894.8 - x2,
        1000 * (sin(x4 - 0.25) + sin(x4 - x3 - 0.25)) + 1294.8,
    ]
    return 3 * x1 + 1e-6 * x1**3 + 2 * x2 + 2e-6 / 3 * x2**3, [x3 - x4 - 0.55, x4 - x3 - 0.55], h


@formula([(13, 100), (0, 100)], -6961.8138755802)
def g06(x1: Term, x2: Term) -> Values:
    """Cubic, with 2 inequalities."""
    g = [100 - (x1 - 5) ** 2 - (x2 - 5) ** 2, (x1 - 6) ** 2 + (x2 - 5) ** 2 - 82.81]
    return (x1 - 10) ** 3 + (x2 - 20) ** 3, g, []


@formula([(-10, 10)] * 10, 24.3062090681)
def g07(*x: Term) -> Values:
    """Quadratic, with 8 inequalities."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    f = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2 + (x5 - 3) ** 2
    f += 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2 + 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45
    g = [
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
    ]
    return f, g, []


@formula([(0, 10)] * 2, -0.0958250415)
def g08(x1: Term, x2: Term) -> Values:
    """Nonlinear, with 2 inequalities."""
    f = -(sinpi(2 * x1) ** 3) * sinpi(2 * x2) / (x1**3 * (x1 + x2))
    return f, [x1**2 - x2 + 1, 1 - x1 + (x2 - 4) ** 2], []


@formula([(-10, 10)] * 7, 680.6300573745)
def g09(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term, x6: Term, x7: Term) -> Values:
    """Polynomial, with 4 inequalities."""
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + x3**4 + 3 * (x4 - 11) ** 2 + 10 * x5**6 + 7 * x6**2 + x7**4
    g = [
        2 * x1**2 + 3 * x2**4 + x3 + 4 * x4**2 + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * x3**2 + x4 - x5 - 282,
        23 * x1 + x2**2 + 6 * x6**2 - 8 * x7 - 196,
        4 * x1**2 + x2**2 - 3 * x1 * x2 + 2 * x3**2 + 5 * x6 - 11 * x7,
    ]
    return f - 4 * x6 * x7 - 10 * x6 - 8 * x7, g, []


@formula([(100, 10000)] + [(1000, 10000)] * 2 + [(10, 1000)] * 5, 7049.2480205286)
def g10(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term, x6: Term, x7: Term, x8: Term) -> Values:
    """Linear, with 6 inequalities."""
    g = [
        0.0025 * (x4 + x6) - 1,
        0.0025 * (x5 + x7 - x4) - 1,
        0.01 * (x8 - x5) - 1,
        -x1 * x6 + 833.33252 * x4 + 100 * x1 - 83333.333,
        -x2 * x7 + 1250 * x5 + x2 * x4 - 1250 * x4,
        -x3 * x8 + 1250000 + x3 * x5 - 2500 * x5,
    ]
    return x1 + x2 + x3, g, []


@formula([(-1, 1)] * 2, 0.7499)
def g11(x1: Term, x2: Term) -> Values:
    """Quadratic, with 1 equality."""
    return x1**2 + (x2 - 1) ** 2, [], [x2 - x1**2]


@formula([(0, 10)] * 3, -1.0)
def g12(*x: Term) -> Values:
    """Quadratic, inside any of 729 small balls."""
    to_nearest_centre = _sum((xi - minimum(maximum(rint(xi), 1), 9)) ** 2 for xi in x)
    return _sum((xi - 5) ** 2 for xi in x) / 100 - 1, [to_nearest_centre - 0.0625], []


@formula([(-2.3, 2.3)] * 2 + [(-3.2, 3.2)] * 3, 0.053941514)
def g13(*x: Term) -> Values:
    """Nonlinear, with 3 equalities."""
    x1, x2, x3, x4, x5 = x
    return exp(_product(x)), [], [_sum(xi**2 for xi in x) - 10, x2 * x3 - 5 * x4 * x5, x1**3 + x2**3 + 1]


@formula([(0, 10)] * 10, -47.7648884595)
def g14(*x: Term) -> Values:
    """Nonlinear, with 3 equalities."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    c, s = (6.089, 17.164, 34.054, 5.914, 24.721, 14.986, 24.1, 10.708, 26.662, 22.179), _sum(x)
    h = [x1 + 2 * x2 + 2 * x3 + x6 + x10 - 2, x4 + 2 * x5 + x6 + x7 - 1, x3 + x7 + x8 + 2 * x9 + x10 - 1]
    return _sum(xi * (log(xi / s) - ci) for xi, ci in zip(x, c, strict=True)), [], h


@formula([(0, 10)] * 3, 961.7150222899)
def g15(x1: Term, x2: Term, x3: Term) -> Values:
    """Quadratic, with 2 equalities."""
    f = 1000 - x1**2 - 2 * x2**2 - x3**2 - x1 * x2 - x1 * x3
    return f, [], [x1**2 + x2**2 + x3**2 - 25, 8 * x1 + 14 * x2 + 7 * x3 - 56]


@formula([(704.4148, 906.3855), (68.6, 288.88), (0, 134.75), (193, 287.0966), (25, 84.1988)], -1.9051552586)
def g16(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term) -> Values:
    """Nonlinear, with 38 inequalities."""
    y1 = x2 + x3 + 41.6
    y2 = 12.5 / (0.024 * x4 - 4.62) + 12
    y3 = x1 * (0.0003535 * x1 + 0.5311 + 0.08705 * y2) / (0.052 * x1 + 78 + 0.002377 * y2 * x1)
    y4 = 19 * y3
    a = 0.04782 * (x1 - y3) + 0.1956 * (x1 - y3) ** 2 / x2 + 0.6376 * y4 + 1.594 * y3
    y5 = (x1 - y3 - y4) * (0.95 - a / (100 * x2))
    y6 = x1 - y5 - y4 - y3
    y7 = 0.995 * (y5 + y4) / y1
    y8 = 0.995 * (y5 + y4) / 3798
    y9 = 96.82 / (y7 - 0.0663 * y7 / y8 - 0.3153) + 0.321 * y1
    y10 = 1.29 * y5 + 1.258 * y4 + 2.29 * y3 + 1.71 * y6
    y11 = 1.71 * x1 - 0.452 * y4 + 0.58 * y3
    b = 0.995 * y10 + 1998
    y12 = 12.3 * x1 / 752.3 + 1.74125 * y2 * x1 / b
    y13 = b - 1.75 * y2
    y14 = 3623 + 64.4 * x2 + 58.4 * x3 + 146312 / (y9 + x5)
    y15 = y13 / (0.995 * y10 + 60.8 * x2 + 48 * x4 - 0.1121 * y14 - 5095)
    y16 = 148000 - 331000 * y15 + 40 * y13 - 61 * y15 * y13
    y17 = 14130000 - 1328 * y10 - 531 * y11 + (2324 * y10 - 28740000 * y2) / b
    f = 0.000117 * y14 + 0.1365 + 0.00002358 * y13 + 0.000001502 * y16 + 0.0321 * y12 + 0.004324 * y5
    f += 0.0001 * (y13 / y15 - y13 / 0.52) / (1.104 - 0.72 * y15) + 37.48 * y2 / b - 0.0000005843 * y17
    g = [0.28 * y5 / 0.72 - y4, x3 - 1.5 * x2, 3496 * y2 / b - 21, 110.6 + y1 - 62212 / (y9 + x5)]
    ranges = [(213.1, y1, 405.23), (17.505, y2, 1053.6667), (11.275, y3, 35.03), (214.228, y4, 665.585)]
    ranges += [(7.458, y5, 584.463), (0.961, y6, 265.916), (1.612, y7, 7.046), (0.146, y8, 0.222)]
    ranges += [(107.99, y9, 273.366), (922.693, y10, 1286.105), (926.832, y11, 1444.046), (18.766, y12, 537.141)]
    ranges += [(1072.163, y13, 3247.039), (8961.448, y14, 26844.086), (0.063, y15, 0.386), (71084.33, y16, 140000)]
    for low, y, high in [*ranges, (2802713, y17, 12146108)]:
        g += [low - y, y - high]
    return f, g, []


@formula([(0, 400), (0, 1000), (340, 420), (340, 420), (-1000, 1000), (0, 0.5236)], 8853.5396748064)
def g17(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term, x6: Term) -> Values:
    """Nonlinear with jumps, and 4 equalities."""
    p, q, angle = x3 * x4 / 131.078, 0.90798 / 131.078, x1.like(1.47588)
    a = 300 - p * cos(1.48477 - x6) + q * x3**2 * cos(angle)
    b = q * x4**2 * cos(angle) - p * cos(1.48477 + x6)
    c = q * x4**2 * sin(angle) - p * sin(1.48477 + x6)
    d = 200 - p * sin(1.48477 - x6) + q * x3**2 * sin(angle)
    # As in the organisers' code. Their report has x1 and x2 in place of a and b.
    f = where(x1 < 300, 30, 31) * a + where(x2 < 100, 28, where(x2 < 200, 29, 30)) * b
    return f, [], [a - x1, b - x2, c - x5, d]


@formula([(-10, 10)] * 8 + [(0, 20)], -0.8660254038)
def g18(*x: Term) -> Values:
    """Quadratic, with 13 inequalities."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    g = [x3**2 + x4**2 - 1, x9**2 - 1, x5**2 + x6**2 - 1, x1**2 + (x2 - x9) ** 2 - 1]
    g += [(x1 - x5) ** 2 + (x2 - x6) ** 2 - 1, (x1 - x7) ** 2 + (x2 - x8) ** 2 - 1]
    g += [(x3 - x5) ** 2 + (x4 - x6) ** 2 - 1, (x3 - x7) ** 2 + (x4 - x8) ** 2 - 1, x7**2 + (x8 - x9) ** 2 - 1]
    g += [x2 * x3 - x1 * x4, -x3 * x9, x5 * x9, x6 * x7 - x5 * x8]
    return -0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7), g, []


@formula([(0, 10)] * 15, 32.6555929502)
def g19(*x: Term) -> Values:
    """Cubic, with 5 inequalities."""
    (x1, x2, x3, x4, x5, x6, x7, x8, x9, x10), y = x[:10], x[10:]
    a = [
        15 - 16 * x1 - 3.5 * x3 + 2 * x6 - x8,
        27 + 2 * x1 - 2 * x2 - 2 * x4 - 9 * x5 - 2 * x8,
        36 + 2 * x3 - 2 * x5 - 4 * x6 - 3 * x8,
        18 + x1 + 0.4 * x2 - 4 * x4 + x5 - 2 * x8,
        12 + 2 * x2 - x4 - 2.8 * x5 - x8,
    ]
    b, d = (40, 2, 0.25, 4, 4, 1, 40, 60, -5, -1), (4, 8, 10, 6, 2)
    matrix = [(30, -20, -10, 32, -10), (-20, 39, -6, -31, 32), (-10, -6, 10, -6, -10), (32, -31, -6, 39, -20)]
    c = [_dot(row, y) for row in [*matrix, (-10, 32, -10, -20, 30)]]
    f = _sum(c[i] * y[i] + 2 * d[i] * y[i] ** 3 for i in range(5)) + _dot(b, x[:10])
    return f, [a[i] - x7 + (i + 1) * x9 + x10 - 2 * c[i] - 3 * d[i] * y[i] ** 2 for i in range(5)], []


@formula([(0, 10)] * 24, 0.2049794002)
def g20(*x: Term) -> Values:
    """Linear, with 6 inequalities, 14 equalities and no known feasible point."""
    a = 0.0693, 0.0577, 0.05, 0.2, 0.26, 0.55, 0.06, 0.1, 0.12, 0.18, 0.1, 0.09
    b = 44.094, 58.12, 58.12, 137.4, 120.9, 170.9, 62.501, 84.94, 133.425, 82.507, 46.07, 60.097
    c = 123.7, 31.7, 45.7, 14.7, 84.7, 27.7, 49.7, 7.1, 2.1, 17.7, 0.85, 0.64
    d = 31.244, 36.12, 34.784, 92.7, 82.7, 91.6, 56.708, 82.7, 80.8, 64.517, 49.4, 49.1
    e = {0: 0.1, 1: 0.3, 2: 0.4, 6: 0.3, 7: 0.6, 8: 0.3}
    s, p, q = _sum(x), _sum(x[i] / b[i] for i in range(12)), _sum(x[i + 12] / b[i] for i in range(12))
    h = [x[i + 12] / (b[i] * q) - c[i] * x[i] / (40 * b[i] * p) for i in range(12)]
    h += [s - 1, _sum(x[i] / d[i] for i in range(12)) + 142.224705 * q - 1.671]
    return _sum(a[i] * (x[i] + x[i + 12]) for i in range(12)), [(x[i] + x[i + 12]) / (s + e[i]) for i in e], h


@formula([(0, 1000), (0, 40), (0, 40), (100, 300), (6.3, 6.7), (5.9, 6.4), (4.5, 6.25)], 193.72451007)
def g21(x1: Term, x2: Term, x3: Term, x4: Term, x5: Term, x6: Term, x7: Term) -> Values:
    """Linear, with 1 inequality and 5 equalities."""
    h = [
        x3 * (x4 - 300) + (7500 - 25 * x4) * (x5 - x6),
        100 * x2 + 155.365 * x4 + 2500 * x7 - x2 * x4 - 25 * x4 * x7 - 15536.5,
        log(900 - x4) - x5,
        log(x4 + 300) - x6,
        log(700 - 2 * x4) - x7,
    ]
    return x1, [35 * power(x2, 0.6) + 35 * power(x3, 0.6) - x1], h


@formula(
    [(0, 20000), *[(0, 1e6)] * 3, *[(0, 4e7)] * 3, (100, 299.99), (100, 399.99), (100.01, 300), (100, 400), (100, 600),
     *[(0, 500)] * 3, (0.01, 300), (0.01, 400), *[(-4.7, 6.25)] * 5],
    236.430975504,
)  # fmt: skip
def g22(*x: Term) -> Values:
    """Linear, with 1 inequality and 19 equalities."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22 = x
    h = [x5 - 1e5 * x8 + 1e7, x6 + 1e5 * x8 - 1e5 * x9, x7 + 1e5 * x9 - 5e7]
    h += [x5 + 1e5 * x10 - 3.3e7, x6 + 1e5 * x11 - 4.4e7, x7 + 1e5 * x12 - 6.6e7]
    h += [x5 - 120 * x2 * x13, x6 - 80 * x3 * x14, x7 - 40 * x4 * x15, x8 - x11 + x16, x9 - x12 + x17]
    h += [log(x10 - 100) - x18, log(300 - x8) - x19, log(x16) - x20, log(400 - x9) - x21, log(x17) - x22]
    h += [400 - x8 - x10 + x13 * (x18 - x19), 400 + x8 - x9 - x11 + x14 * (x20 - x21)]
    h += [100 + x9 - x12 + x15 * (x22 - 4.60517)]
    return x1, [power(x2, 0.6) + power(x3, 0.6) + power(x4, 0.6) - x1], h


@formula([(0, 300), (0, 300), (0, 100), (0, 200), (0, 100), (0, 300), (0, 100), (0, 200), (0.01, 0.03)], -400.0551)
def g23(*x: Term) -> Values:
    """Linear, with 2 inequalities and 4 equalities."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    g = [x9 * x3 + 0.02 * x6 - 0.025 * x5, x9 * x4 + 0.02 * x7 - 0.015 * x8]
    h = [x1 + x2 - x3 - x4, 0.03 * x1 + 0.01 * x2 - x9 * (x3 + x4), x3 + x6 - x5, x4 + x7 - x8]
    return 6 * x1 + 16 * x2 + 10 * (x6 + x7) - 9 * x5 - 15 * x8, g, h


@formula([(0, 3), (0, 4)], -5.5080132716)
def g24(x1: Term, x2: Term) -> Values:
    """Linear, with 2 inequalities."""
    g = [-2 * x1**4 + 8 * x1**3 - 8 * x1**2 + x2 - 2, -4 * x1**4 + 32 * x1**3 - 88 * x1**2 + 96 * x1 + x2 - 36]
    return -x1 - x2, g, []


SUITE = suite_of("cec2006", "The 24 constrained problems of CEC2006 (Liang et al. 2006).", vars())

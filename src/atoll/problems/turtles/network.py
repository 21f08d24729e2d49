"""The 19-12-6-1 perceptron that weighs moves, eight at a time.

Its 325 weights are listed neuron by neuron: one for each input, then the bias.
"""

from typing import Any

from atoll.kernels.compiler import inlined
from atoll.kernels.lanes import Lanes, fma, lanewise, maximum, minimum, splat
from atoll.kernels.maths import INVERSE_LN2, ONE_BITS, ROUNDER
from atoll.kernels.memory import Pointer, advance
from atoll.problems.turtles.board import GOAL, START, TURTLES, Outlook, digit

FEATURES = 9
INPUTS, FIRST_LAYER, SECOND_LAYER = 1 + 2 * FEATURES, 12, 6
SECOND_WEIGHTS = FIRST_LAYER * (INPUTS + 1)
OUTPUT_WEIGHTS = SECOND_WEIGHTS + SECOND_LAYER * (FIRST_LAYER + 1)
WEIGHTS = OUTPUT_WEIGHTS + SECOND_LAYER + 1
SIGNALS = INPUTS + FIRST_LAYER + SECOND_LAYER
VIEW_BITS = 28


@inlined
def _view(seen: Outlook) -> int:
    """Seven digits: the square, the height, the count on the start, and those from one square behind to two ahead."""
    square, height, counts = seen
    nearby = (counts << 4 >> (4 * square)) & 0xFFFF
    return square | height << 4 | digit(counts, START) << 8 | nearby << 12


@inlined
def question_about(turtle: int, before: Outlook, after: Outlook) -> int:
    """All that the network is told about a move, as one number."""
    return (turtle << VIEW_BITS | _view(before)) << VIEW_BITS | _view(after)


@lanewise
def _lowest_digit(digits: Any) -> Any:
    return (digits.bits() & 15 | digits.like(ROUNDER).bits()).as_double() - ROUNDER


@lanewise
def _higher_digits(digits: Any) -> Any:
    return (digits.bits() >> 4).as_double()


@inlined
def _next_digit(digits: Lanes) -> tuple[Lanes, Lanes]:
    return _lowest_digit(digits), _higher_digits(digits)


@inlined
def _set_features(features: Pointer, digits: Lanes) -> Lanes:
    """From the lowest view in `digits`. Returns the digits that are left."""
    square, digits = _next_digit(digits)
    height, digits = _next_digit(digits)
    on_start, digits = _next_digit(digits)
    behind, digits = _next_digit(digits)
    here, digits = _next_digit(digits)
    ahead, digits = _next_digit(digits)
    two_ahead, digits = _next_digit(digits)
    # On the start square, 0, no turtle is above another.
    above = minimum(here - height - 1.0, TURTLES * square)
    features[0], features[1], features[2], features[3] = square, height, above, height
    features[4], features[5], features[6], features[7], features[8] = behind, ahead, two_ahead, on_start, GOAL - square
    return digits


@inlined
def set_inputs(signals: Pointer, questions: Lanes) -> None:
    """The colour, the features before the move, and those after it. Each lane holds the bits of a question."""
    digits = _set_features(advance(signals, 1 + FEATURES), questions)
    signals[0] = _lowest_digit(_set_features(advance(signals, 1), digits))


@lanewise
def tanh(x: Any) -> Any:
    """To 2e-15, in half the work of `exp`: exp(2x) = 2^k (p + q) / (p - q), where q / p is Padé's tanh of the rest."""
    x = maximum(minimum(x, 20.0), -20.0)
    rounded = fma(x, 2.0 * INVERSE_LN2, ROUNDER)
    rest = fma(rounded - ROUNDER, -0.5 / INVERSE_LN2, x)
    squared, scale = rest * rest, ((rounded.bits() << 52) + ONE_BITS).as_double()
    p, q = fma(fma(15.0, squared, 420.0), squared, 945.0), rest * fma(squared + 105.0, squared, 945.0)
    return fma(scale, p + q, q - p) / fma(scale, p + q, p - q)


@inlined
def _layer(weights: Pointer, signals: Pointer, inputs: int, neurons: int) -> None:
    """The neurons' outputs follow their inputs in `signals`."""
    stride = inputs + 1
    # Three sums at once, since each alone would wait for its own last addition.
    for neuron in range(0, neurons, 3):
        row = advance(weights, neuron * stride)
        a, b, c = splat(row[inputs]), splat(row[stride + inputs]), splat(row[2 * stride + inputs])
        for j in range(inputs):
            a = fma(row[j], signals[j], a)
            b = fma(row[stride + j], signals[j], b)
            c = fma(row[2 * stride + j], signals[j], c)
        signals[inputs + neuron], signals[inputs + neuron + 1], signals[inputs + neuron + 2] = a, b, c
    for j in range(inputs, inputs + neurons):
        signals[j] = tanh(signals[j])


@inlined
def weigh(weights: Pointer, signals: Pointer) -> Lanes:
    """The inputs are signals[:INPUTS]. The output's tanh is left out, as it cannot change the order of moves."""
    _layer(weights, signals, INPUTS, FIRST_LAYER)
    _layer(advance(weights, SECOND_WEIGHTS), advance(signals, INPUTS), FIRST_LAYER, SECOND_LAYER)
    total = splat(weights[WEIGHTS - 1])
    for j in range(SECOND_LAYER):
        total = fma(weights[OUTPUT_WEIGHTS + j], signals[INPUTS + FIRST_LAYER + j], total)
    return total

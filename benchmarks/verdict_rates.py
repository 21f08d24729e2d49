"""Measure how often each rule gives each verdict on simulated runs, and write the rates into docs/claims.md."""

import argparse
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy import stats

from atoll.analysis import resamples
from atoll.analysis.evidence import Evidence, Protocol
from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, REPRODUCED, Question
from atoll.claims.rules import decide

PAGE = Path(__file__).parents[1] / "docs" / "claims.md"
DIMENSION, BUDGET = 10, 1000
Random = np.random.Generator


class Scenario(NamedTuple):
    test: str
    is_true: bool
    words: str
    simulate: Callable[[Random], Evidence]
    keys: dict[str, Any] | None = None


def evidence_of(errors: np.ndarray, published: pd.DataFrame | None = None) -> Evidence:
    """From an array of labels, functions and runs. The labels are "0", "1" and so on."""
    label, function, run = np.indices(errors.shape).reshape(3, -1)
    names = {
        name: pd.Categorical.from_codes(codes, list(map(str, range(codes.max() + 1))), ordered=True)
        for name, codes in (("label", label), ("function", function))
    }
    runs = pd.DataFrame({**names, "dimension": DIMENSION, "run": run + 1, "error": errors.ravel()})
    configurations = runs[["label", "dimension"]].drop_duplicates().assign(algorithm="")
    functions = runs[["function"]].drop_duplicates().assign(has_optimum=True)
    protocol = Protocol("", "", "", {DIMENSION: BUDGET})
    return Evidence(protocol, runs, configurations, functions, published=published)


def shifted(random: Random, shifts: Sequence[Any], functions: int = 30, runs: int = 25) -> Evidence:
    """Log-normal errors. Each label's shift is one number or one for each function, in deviations of the logarithm."""
    centres = np.array([np.broadcast_to(shift, functions) for shift in shifts])[..., None]
    return evidence_of(np.exp(random.normal(centres, 1, (len(shifts), functions, runs)) / 2))


def duel(random: Random, chance: float, functions: int = 30, runs: int = 25) -> Evidence:
    """The lead varies between functions by one deviation, about the mean that gives this A."""
    return shifted(random, [0, random.normal(stats.norm.ppf(chance) * np.sqrt(3), 1, functions)], functions, runs)


def normal(random: Random, shape: tuple[int, ...]) -> np.ndarray:
    return random.normal(0, 1, shape)


def skewed(random: Random, shape: tuple[int, ...]) -> np.ndarray:
    return random.lognormal(0, 1, shape) / stats.lognorm.std(1)


def two_optima(random: Random, shape: tuple[int, ...]) -> np.ndarray:
    """One run in ten ends in a worse optimum."""
    return (random.random(shape) < 0.1) / 0.3


def table(
    random: Random,
    source: Callable[[Random, tuple[int, ...]], np.ndarray] = normal,
    shift: Any = 0.0,
    width: float = 1.0,
    control: float = 3.0,
    runs: int = 30,
    failure: float | None = None,
) -> Evidence:
    """A published column of 25 functions, our runs and a control's. Shifts are in deviations."""
    theirs, ours, others = 10 + source(random, (25, 30)), *source(random, (2, 25, runs))
    errors = 10 + np.array([width * ours + np.reshape(shift, (-1, 1)), others + control])
    if failure:
        errors[0, :, 0] = failure
    statistics = {
        "mean": theirs.mean(axis=1),
        "median": np.median(theirs, axis=1),
        "std": theirs.std(axis=1, ddof=1),
        "best": theirs.min(axis=1),
        "worst": theirs.max(axis=1),
    }
    rows = [
        ("1", "0", str(function), DIMENSION, 30, BUDGET, name, f"{value:.4e}", "")
        for name, values in statistics.items()
        for function, value in enumerate(values)
    ]
    columns = ["table", "algorithm", "function", "dimension", "runs", "evaluations", "statistic", "value", "note"]
    return evidence_of(errors, pd.DataFrame(rows, columns=columns))


def _leads(*shifts: Any, **size: Any) -> Callable[[Random], Evidence]:
    return partial(shifted, shifts=shifts, **size)


def _of(statistic: str) -> dict[str, Any]:
    return {"options": {"statistic": statistic}}


SECOND, SEVEN = {"place": 2}, {"at_least": 7}
SCENARIOS = [
    Scenario("better", False, "the same algorithm twice", _leads(0, 0)),
    Scenario("better", False, "A = 0.50", partial(duel, chance=0.5)),
    Scenario("better", True, "A = 0.56", partial(duel, chance=0.56)),
    Scenario("better", True, "A = 0.70", partial(duel, chance=0.7)),
    Scenario("better", True, "A = 0.70, 10 functions", partial(duel, chance=0.7, functions=10)),
    Scenario("better", False, "the same algorithm twice, 1 function", _leads(0, 0, functions=1)),
    Scenario("level", False, "A = 0.30", partial(duel, chance=0.3)),
    Scenario("level", False, "A = 0.40", partial(duel, chance=0.4)),
    Scenario("level", False, "A = 0.40, 10 functions, 5 runs", partial(duel, chance=0.4, functions=10, runs=5)),
    Scenario("level", True, "the same algorithm twice", _leads(0, 0)),
    Scenario("level", True, "A = 0.50", partial(duel, chance=0.5)),
    Scenario("level", True, "A = 0.60", partial(duel, chance=0.6)),
    Scenario("best", False, "2 equals", _leads(0, 0)),
    Scenario("best", False, "2 equals, 5 runs", _leads(0, 0, runs=5)),
    Scenario("best", False, "2 equals, 1 run", _leads(0, 0, runs=1)),
    Scenario("best", False, "one of 8 is ahead by 0.3", _leads(0, -0.3, *[0.3] * 6)),
    Scenario("best", True, "ahead of 7 by 0.02", _leads(0, *[0.02] * 7)),
    Scenario("best", True, "ahead of 7 by 0.3", _leads(0, *[0.3] * 7)),
    Scenario("place", False, "second is claimed; 6 equals", _leads(*[0] * 6), SECOND),
    Scenario("place", False, "it is third, by steps of 0.3", _leads(0, -0.6, -0.3, 0.3, 0.6, 0.9), SECOND),
    Scenario("place", True, "it is second, by steps of 0.02", _leads(0, -0.02, 0.02, 0.04, 0.06, 0.08), SECOND),
    Scenario("place", True, "it is second, by steps of 0.3", _leads(0, -0.3, 0.3, 0.6, 0.9, 1.2), SECOND),
    Scenario("wins", False, "7 of 10 are claimed; 6 wins, 4 equal", _leads(0, [1] * 6 + [0] * 4, functions=10), SEVEN),
    Scenario("wins", False, "6 wins and 4 losses, by 1.5", _leads(0, [1.5] * 6 + [-1.5] * 4, functions=10), SEVEN),
    Scenario("wins", True, "7 wins and 3 losses, by 1.5", _leads(0, [1.5] * 7 + [-1.5] * 3, functions=10), SEVEN),
    Scenario("table", False, "every mean is off by 1", partial(table, shift=1)),
    Scenario("table", False, "every mean is off by 1, skewed", partial(table, source=skewed, shift=1)),
    Scenario("table", False, "every mean is off by 2", partial(table, shift=2)),
    Scenario("table", False, "8 of 25 means are off by 3", partial(table, shift=[3] * 8 + [0] * 17)),
    Scenario("table", False, "one run of each function ends at 10¹²", partial(table, failure=1e12)),
    Scenario("table", False, "the same, and the others are off by 3", partial(table, shift=3, failure=1e12)),
    Scenario("table", True, "normal errors", table),
    Scenario("table", True, "normal errors, 10 runs of ours", partial(table, runs=10)),
    Scenario("table", True, "skewed errors", partial(table, source=skewed)),
    Scenario("table", True, "a tenth of the runs end in a worse optimum", partial(table, source=two_optima)),
    Scenario("table", True, "the control is as good as ours", partial(table, control=0)),
    Scenario("table", False, "medians, off by 1", partial(table, shift=1), _of("median")),
    Scenario("table", True, "medians", table, _of("median")),
    Scenario("table", False, "deviations, twice as wide", partial(table, width=2), _of("std")),
    Scenario("table", True, "deviations", partial(table, control=np.inf), _of("std")),
    Scenario("table", False, "ranges, off by 1.5", partial(table, shift=1.5), _of("range")),
    Scenario("table", True, "ranges, 51 runs of ours", partial(table, runs=51), _of("range")),
]


def verdicts(scenario: Scenario, trials: int) -> Counter[str]:
    random, found = np.random.default_rng(1), Counter[str]()
    # Only these verdicts depend on resamples, and the others come sooner without them.
    count = resamples.RESAMPLES if scenario.test in ("best", "place", "wins") else 0
    with patch.object(resamples, "RESAMPLES", count):
        for _ in range(trials):
            evidence = scenario.simulate(random)
            first, *others = evidence.runs["label"].cat.categories
            sides: dict[str, Any] = (
                {"controls": {first: others}} if scenario.test == "table" else {"rivals": {"others": others}}
            )
            question = Question(scenario.test, {first: [first]}, **sides, **(scenario.keys or {}))
            found[decide(evidence, question, DIMENSION).verdict] += 1
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.verdict_rates", description=__doc__)
    parser.add_argument("--trials", type=int, default=200, help="simulated studies for each row")
    trials = parser.parse_args().trials
    lines = ["| Test | The claim is | Case | Reproduced | Inconclusive | Not reproduced |", "|---|---|---|--:|--:|--:|"]
    for scenario in SCENARIOS:
        found = verdicts(scenario, trials)
        rates = [f"{100 * found[verdict] / trials:.0f} %" for verdict in (REPRODUCED, INCONCLUSIVE, NOT_REPRODUCED)]
        lines.append(
            f"| `{scenario.test}` | {str(scenario.is_true).lower()} | {scenario.words} | {' | '.join(rates)} |"
        )
        print(lines[-1], flush=True)
    before, _, after = re.split(r"<!-- /?rates -->", PAGE.read_text("utf-8"))
    rows = "\n".join(lines)
    PAGE.write_text(f"{before}<!-- rates -->\n\n{rows}\n\n<!-- /rates -->{after}", "utf-8")


if __name__ == "__main__":
    main()

"""How many of equal settings the contenders' test keeps, on simulated runs. It should keep 1 - α of them."""

from collections.abc import Callable
from itertools import product

import numpy as np

from atoll.analysis.contenders import contenders
from atoll.analysis.ranks import score_table
from atoll.analysis.samples import summarise
from benchmarks.simulated_studies import Random, evidence_of

ALPHA, FUNCTIONS, DIMENSION = 0.05, 30, 10
# A large study judges many settings at once, so fewer of them are needed.
STUDIES_BY_SETTINGS = {2: 200, 20: 50, 702: 10}

Shape = tuple[int, int, int]
Errors = Callable[[Random, Shape], np.ndarray]
ERRORS: dict[str, Errors] = {
    "Normal": lambda random, shape: random.normal(10, 1, shape),
    "Log-normal": lambda random, shape: random.lognormal(0, 1, shape),
    "80 % zeros": lambda random, shape: random.lognormal(0, 1, shape) * (random.random(shape) < 0.2),
}


def share_kept(errors: np.ndarray) -> float:
    settings = [{(DIMENSION, f"F{at:02}"): runs for at, runs in enumerate(setting)} for setting in errors]
    runs = evidence_of({str(at): setting for at, setting in enumerate(settings)}, zero_below=0.0).runs
    return float(contenders(runs, DIMENSION, score_table(summarise(runs), "mean"), ALPHA)["is_contender"].mean())


def rate(simulate: Errors, shape: Shape, studies: int) -> str:
    random = np.random.default_rng(1)
    shares = 100 * np.array([share_kept(simulate(random, shape)) for _ in range(studies)])
    return f"{shares.mean():.0f} ± {shares.std(ddof=1) / np.sqrt(studies):.0f} %"


def measure() -> list[dict[str, str]]:
    return [
        {"Runs": str(runs), "Settings": str(settings), "Studies": str(studies)}
        | {name: rate(simulate, (settings, FUNCTIONS, runs), studies) for name, simulate in ERRORS.items()}
        for runs, (settings, studies) in product((25, 5), STUDIES_BY_SETTINGS.items())
    ]

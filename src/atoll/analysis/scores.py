"""The scores of the CEC competitions. Higher is better, and each depends on who else takes part."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from atoll.analysis.checkpoints import Cell, Recorded, recorded_by_cell
from atoll.analysis.evidence import Evidence
from atoll.analysis.ranks import rank_blocks, relative_errors, score_table
from atoll.analysis.samples import CELL, budgets_of, names_in, summarise
from atoll.analysis.ties import LAST_BITS, without_round_off
from atoll.basics.competitions import CEC2017, CEC2020, CEC2022, CEC2026, Competition
from atoll.basics.function_names import spelling

_PROBLEM = ["dimension", "function"]
_WEIGHTS = (0.1, 0.2, 0.3, 0.4)
"""Of the four dimensions of CEC2017 and of CEC2020, in rising order."""


class NoScoreError(Exception):
    """The results lack what this score needs."""


@dataclass(frozen=True)
class Standing:
    totals: pd.DataFrame
    """label, place, score, and the parts of the score. The best comes first."""
    by_function: pd.DataFrame
    """dimension, function, label, and what the function adds: `error` and `rank`, or else `score` and `place`."""
    checkpoints: int = 0
    """The fewest checkpoints from which a time was read; 0 if none was."""


def standing(evidence: Evidence, competition: Competition, target: str = "mean") -> Standing:
    """`target` is the statistic that sets the target of the U-score."""
    if not evidence.functions["has_optimum"].all():
        raise NoScoreError("it needs errors, and these results are not errors from a known optimum")
    everyone = set(evidence.runs["label"].unique())
    for (_, function), labels in evidence.runs.groupby(_PROBLEM, observed=True)["label"]:
        if absent := sorted(everyone - set(labels.unique())):
            raise NoScoreError(f"it adds up all the functions, and {absent[0]} has no result on {function}")

    def zeroed(errors: np.ndarray) -> np.ndarray:
        # Some entries write the threshold itself for a solved run.
        return np.where((errors <= competition.threshold) | (errors < evidence.protocol.zero_below), 0.0, errors)

    runs = evidence.runs.assign(error=zeroed(evidence.runs["error"].to_numpy())).sort_values([*CELL, "run"])
    if competition in (CEC2017, CEC2020):
        return _by_errors_and_ranks(runs, competition)
    found = recorded_by_cell(replace(evidence, runs=runs), competition.schedule)
    recorded = {cell: each._replace(errors=zeroed(each.errors)) for cell, each in found.items()}
    rows, counts = [], []
    for problem, sample, cells in _samples(runs):
        if competition == CEC2022:
            points, count = _points_of_2022(sample, cells, recorded)
        else:
            finals, curves = sample["error"].to_numpy(), _common_curves(cells, recorded)
            count = len(curves)
            points = (
                _points_of_2026(finals, curves)
                if competition == CEC2026
                else _u_points(finals, curves, target, len(cells))
            )
        counts += [count] * bool(count)
        sums = pd.DataFrame(points, sample["label"].astype(str)).groupby("label", sort=False).sum()
        sums["place"] = sums["score"].rank(ascending=False)
        rows.append(sums.reset_index().assign(**dict(zip(_PROBLEM, problem, strict=True))))
    parts = _in_order(pd.concat(rows), runs)
    totals = parts.drop(columns=_PROBLEM).groupby("label", observed=True).sum().rename(columns={"place": "places"})
    return Standing(_placed(totals), parts, min(counts, default=0))


def departures(evidence: Evidence, competition: Competition) -> str:
    """What the competition has and these results do not, in words."""
    runs, budgets = evidence.runs, competition.budgets
    functions = runs.groupby("dimension")["function"].unique()
    wanted = {each: {str(k) for k in competition.functions if competition.has(k, each)} for each in functions.index}
    suites = set(evidence.functions["suite"]) - {"", competition.suite}
    has_others = any(set(map(spelling, names)) != wanted[each] for each, names in functions.items())
    other_budgets = {
        dimension: budgets[dimension]
        for (dimension, _), budget in budgets_of(evidence).items()
        if budget and dimension in budgets and budget != budgets[dimension]
    }
    phrases = {
        f"{competition.runs} runs": set(runs.groupby(CELL, observed=True).size()) != {competition.runs},
        f"{len(competition.functions)} functions of {competition.suite}": suites or has_others,
        f"D = {', '.join(map(str, budgets))}": set(functions.index) != set(budgets),
        " and ".join(f"{budget:,} evaluations at D = {each}" for each, budget in other_budgets.items()): other_budgets,
    }
    return "; ".join(phrase for phrase, differs in phrases.items() if differs)


def _by_errors_and_ranks(runs: pd.DataFrame, competition: Competition) -> Standing:
    weights = dict(zip(competition.budgets, _WEIGHTS, strict=True))
    dimensions = set(runs["dimension"])
    if len(dimensions) > 1 and (others := dimensions - weights.keys()):
        raise NoScoreError(f"it has no weight for D = {min(others)}, only for D = {', '.join(map(str, weights))}")
    # The organisers' rules have no tolerance beyond their threshold.
    exact = dict.fromkeys(names_in(runs["function"]), LAST_BITS)
    frames = []
    for dimension, summary in summarise(runs).groupby("dimension"):
        means = score_table(summary, "mean", exact)
        errors = means if competition == CEC2017 else relative_errors(score_table(summary, "best", exact))
        terms = {"error": errors, "rank": rank_blocks(means)}
        frame = pd.DataFrame({name: table.droplevel("statistic").stack() for name, table in terms.items()})
        frames.append(frame.reset_index().assign(dimension=dimension))
    parts = _in_order(pd.concat(frames), runs)
    weighted = parts[["error", "rank"]].mul(parts["dimension"].map(weights).fillna(1.0), axis="index")
    sums = weighted.groupby(parts["label"], observed=True).sum()
    halves = (50 * sums.min() / sums).mask(sums == sums.min(), 50.0)
    totals = pd.concat(
        [halves.sum(axis=1).rename("score"), halves.add_suffix("_score"), sums.add_suffix("_sum")], axis=1
    )
    return Standing(_placed(totals), parts)


def _samples(runs: pd.DataFrame) -> Iterator[tuple[tuple[int, str], pd.DataFrame, list[Cell]]]:
    """Each problem, all the runs on it, and their cells in the same order."""
    for (dimension, function), sample in runs.groupby(_PROBLEM, observed=True):
        sizes = sample.groupby("label", observed=True).size()
        if sizes.nunique() > 1:
            raise NoScoreError(
                f"it adds up points over the runs, so all need as many, but on {function} {sizes.idxmin()} has"
                f" {sizes.min()} and {sizes.idxmax()} has {sizes.max()}"
            )
        yield (dimension, function), sample, [(dimension, function, label) for label in sizes.index]


def _points_of_2022(
    sample: pd.DataFrame, cells: list[Cell], recorded: Mapping[Cell, Recorded]
) -> tuple[dict[str, np.ndarray], int]:
    """Runs are ordered by error, and then by the evaluations at their end. Also the fewest checkpoints that gave those.

    An unsolved run ends at the budget, unless its file says otherwise: the organisers took such counts as they stood.
    """
    errors, times, counts = sample["error"].to_numpy(), [], []
    spent = np.split(sample["evaluations"].to_numpy(float), len(cells))
    for cell, is_solved, own in zip(cells, np.split(errors == 0, len(cells)), spent, strict=True):
        if record := recorded.get(cell):
            # The evaluations that a run spent tell when it was solved only if it stopped there.
            is_unknown, has_stopped = np.isnan(record.arrivals), own < record.evaluations[-1]
            own = np.where(is_unknown, np.where(is_solved & has_stopped, own, record.solved_at()), record.arrivals)
            counts += [len(record.evaluations)] * bool((is_solved & is_unknown & ~has_stopped).any())
        if np.isnan(own[is_solved]).any():
            raise NoScoreError(f"it ranks solved runs by their evaluations, which {cell[2]} lacks on {cell[1]}")
        times.append(own)
    ends = pd.Series(np.concatenate(times))
    ends = ends.fillna(ends.max()).fillna(0)
    return {"score": _wins_over_others(errors, ends.to_numpy(), len(cells))}, min(counts, default=0)


def _u_points(finals: np.ndarray, curves: np.ndarray, target: str, labels: int) -> dict[str, np.ndarray]:
    """Runs that reach the target are ordered by when they did, and the others follow by their final errors."""
    # The rounded mean of equal errors can lie just below them all.
    level = max(np.mean(finals) if target == "mean" else np.median(finals), finals.min())
    has_reached = finals <= level
    times = np.where(has_reached, (curves > level).sum(axis=0), 0)
    return {"score": _wins_over_others(np.where(has_reached, -np.inf, finals), times, labels)}


def _points_of_2026(finals: np.ndarray, curves: np.ndarray) -> dict[str, np.ndarray]:
    """Each pair of runs has a point for the lower final error, and one for being first at the higher of the two."""
    levels = np.maximum.outer(finals, finals)
    times = np.array([np.searchsorted(-curve, -own) for curve, own in zip(curves.T, levels, strict=True)])
    speed = ((times < times.T) + 0.5 * (times == times.T)).sum(axis=1) - 0.5
    accuracy = len(finals) - rankdata(finals)
    return {"score": accuracy + speed, "accuracy": accuracy, "speed": speed}


def _wins_over_others(first: np.ndarray, second: np.ndarray, labels: int) -> np.ndarray:
    """Points that add up, for each label, to the runs of other labels that its own runs beat. A tie counts as half.

    The lower `first` wins, and then the lower `second`.
    """
    count = len(first)
    wins = count - rankdata(rankdata(first, "dense") * count + rankdata(second, "dense"))
    return wins - (count // labels - 1) / 2


def _common_curves(cells: list[Cell], recorded: Mapping[Cell, Recorded]) -> np.ndarray:
    """The best error so far of every run, at the checkpoints that all have."""
    for cell in cells:
        if cell not in recorded:
            raise NoScoreError(f"it needs the errors at checkpoints, and {cell[2]} has only final errors on {cell[1]}")
    ends = {recorded[cell].evaluations[-1]: cell[2] for cell in cells}
    if len(ends) > 1:
        few, many = min(ends), max(ends)
        raise NoScoreError(f"it needs one budget for all, but {ends[few]} has {few:,} and {ends[many]} has {many:,}")
    common = reduce(np.intersect1d, (recorded[cell].evaluations for cell in cells))
    return np.minimum.accumulate(np.hstack([recorded[cell].at(common) for cell in cells]))


def _in_order(parts: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    names = {name: pd.Categorical(parts[name], names_in(runs[name]), ordered=True) for name in ("function", "label")}
    parts = parts.assign(**names)
    return parts[[*CELL, *parts.columns.drop(CELL)]].sort_values(CELL, ignore_index=True)


def _placed(totals: pd.DataFrame) -> pd.DataFrame:
    scores = totals["score"].to_numpy()
    totals.insert(0, "place", rankdata(-without_round_off(scores, scores), "min"))
    return totals.sort_values("place", kind="stable").reset_index()

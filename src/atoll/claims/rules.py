"""The tests of docs/claims.md. Each decides one question in one dimension, and says why."""

from collections.abc import Callable

import pandas as pd

from atoll.analysis.agreement import BETTER, CONSISTENT, NOT_COMPARABLE, WORSE, compare
from atoll.analysis.evidence import Evidence
from atoll.analysis.friedman import friedman
from atoll.analysis.ranks import rank_blocks, relative_errors
from atoll.analysis.samples import names_in
from atoll.claims.duels import ALPHA, Duel, can_differ, duels, group_ranks
from atoll.claims.question import (
    INCONCLUSIVE,
    NOT_REPRODUCED,
    NOT_TESTABLE,
    REPRODUCED,
    Finding,
    Question,
    UntestableError,
    members,
)
from atoll.claims.scores import narrowed, publication_of, scores_of
from atoll.report.numbers import probability
from atoll.report.text import counted
from atoll.report.view import listed

SOLVED = 1e-8
ENOUGH_PERCENT, TOO_FEW_PERCENT = 85, 50


def decide(evidence: Evidence, question: Question, dimension: int) -> Finding:
    try:
        return _RULES[question.test](narrowed(evidence, question, dimension), question)
    except UntestableError as reason:
        return Finding(NOT_TESTABLE, str(reason))


def _verdict(*, holds: bool, fails: bool) -> str:
    return NOT_REPRODUCED if fails else REPRODUCED if holds else INCONCLUSIVE


def _against_rivals(evidence: Evidence, question: Question) -> Finding:
    ranks, labels = rank_blocks(scores_of(evidence, question)), members(question.labels)
    fought = duels(ranks, labels, question.rivals)
    won, lost = [duel.is_won for duel in fought], [duel.is_lost for duel in fought]
    verdict = {
        "better": _verdict(holds=all(won), fails=any(lost)),
        "worse": _verdict(holds=all(lost), fails=any(won)),
        "level": _verdict(holds=all(duel.lead >= 0 for duel in fought), fails=any(lost)),
    }[question.test]
    ours = f"{listed(question.labels)}: mean rank {group_ranks(ranks, labels).mean():.2f}"
    standings = "; ".join(map(_standing, fought))
    return Finding(verdict, f"{ours} {_over(ranks, question)}, {standings}.{_powerless(ranks, fought)}")


def _best(evidence: Evidence, question: Question) -> Finding:
    scores = scores_of(evidence, question)
    ranks = rank_blocks(scores)
    means, is_ours = ranks.mean(), ranks.columns.isin(members(question.labels))
    champion, omnibus = means[is_ours].idxmin(), friedman(scores)
    fought = duels(ranks, [champion], {rival: [rival] for rival in ranks.columns[~is_ours]})
    lost = [duel for duel in fought if duel.is_lost]
    place = 1 + int((means < means[champion]).sum())
    strongest = min(lost or fought, key=lambda duel: duel.rank)
    return Finding(
        _verdict(holds=place == 1 and omnibus.p < ALPHA, fails=bool(lost)),
        f"{champion}: place {place} of {len(means)}, with mean rank {means[champion]:.2f} {_over(ranks, question)}"
        f" (Friedman's p = {probability(omnibus.p)}), {_standing(strongest)}.{_powerless(ranks, fought)}",
    )


def _place(evidence: Evidence, question: Question) -> Finding:
    shares = relative_errors(scores_of(evidence, question))
    if shares.empty:
        raise UntestableError("Negative values have no relative errors.")
    sums, (label,) = shares.sum().sort_values(kind="stable"), members(question.labels)
    place = 1 + int((sums < sums[label]).sum())
    others = listed(f"{name} {total:.2f}" for name, total in sums.drop(label).items())
    return Finding(
        REPRODUCED if place == question.place else NOT_REPRODUCED,
        f"{label}: place {place} of {len(sums)}, with a sum of {sums[label]:.2f} {_over(shares, question)},"
        f" against {others}.",
    )


def _solves(evidence: Evidence, question: Question) -> Finding:
    known = evidence.functions.loc[evidence.functions["has_optimum"].astype(bool), "function"]
    runs = evidence.runs[evidence.runs["function"].isin(known)]
    if runs.empty:
        raise UntestableError("No function has a known optimum.")
    is_solved = runs["error"] < SOLVED
    shares = is_solved.groupby([runs["label"], runs["function"]], observed=True).mean()
    solved = (shares > 0.5).groupby("label", observed=True).sum()
    counts = listed(f"{label} on {count}" for label, count in solved.items())
    return Finding(
        _verdict(holds=bool(solved.all()), fails=not is_solved.any()),
        f"Of {counted(len(names_in(runs['function'])), 'function')}, most runs end under 10⁻⁸ for {counts};"
        f" in all, {is_solved.sum():,} of {counted(len(runs), 'run')} do.",
    )


def _table(evidence: Evidence, question: Question) -> Finding:
    statistic = question.options.get("statistic", "mean")
    publication = publication_of(evidence, question)
    cells = compare(evidence, publication, statistic, question.options.get("published_labels"), ALPHA)
    is_left_out = cells["verdict"] == NOT_COMPARABLE
    reasons = listed(cells.loc[is_left_out, "reason"].unique()) or "not published"
    verdicts = list(cells.loc[~is_left_out, "verdict"])
    if not verdicts:
        raise UntestableError(f"No {statistic} is comparable with a published one ({reasons}).")
    percent = 100 * verdicts.count(CONSISTENT) / len(verdicts)
    left_out = f" Not comparable: {is_left_out.sum()} ({reasons})." if is_left_out.any() else ""
    return Finding(
        _verdict(holds=percent >= ENOUGH_PERCENT, fails=percent < TOO_FEW_PERCENT),
        f"Consistent with the published {statistic}s: {verdicts.count(CONSISTENT)} of {len(verdicts)}"
        f" ({percent:.1f} %); ours is better in {verdicts.count(BETTER)} and worse in {verdicts.count(WORSE)}."
        + left_out,
    )


def _over(table: pd.DataFrame, question: Question) -> str:
    measure = question.recorded or ("" if question.measure == "error" else question.measure)
    return f"{f'by {measure} ' if measure else ''}over {counted(len(table), str(table.index.name))}"


def _powerless(ranks: pd.DataFrame, fought: list[Duel]) -> str:
    if can_differ(len(ranks), len(fought)):
        return ""
    return f" No lead could be significant with so few {ranks.index.name}s."


def _standing(duel: Duel) -> str:
    if duel.is_won or duel.is_lost:
        side = "significantly ahead of" if duel.is_won else "significantly behind"
    else:
        side = "ahead of" if duel.lead > 0 else "behind" if duel.lead < 0 else "level with"
    return f"{side} {duel.rival} ({duel.rank:.2f}; won {duel.won}, lost {duel.lost}, p = {probability(duel.p)})"


_RULES: dict[str, Callable[[Evidence, Question], Finding]] = {
    "better": _against_rivals,
    "worse": _against_rivals,
    "level": _against_rivals,
    "best": _best,
    "place": _place,
    "solves": _solves,
    "table": _table,
}

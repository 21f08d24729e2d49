"""Decides one question in one dimension by its test, and says why. docs/claims.md has the rules."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from atoll.analysis.evidence import Evidence
from atoll.analysis.resamples import Blocks, Cell, draw, generator, stacked
from atoll.basics.wording import counted
from atoll.claims import standings
from atoll.claims.blocks import narrowed, our_blocks, published_blocks
from atoll.claims.counts import counts
from atoll.claims.duels import against_rivals
from atoll.claims.question import NOT_TESTABLE, Finding, Question, UntestableError, members
from atoll.claims.savings import saving
from atoll.claims.tables import table
from atoll.claims.wording import finding_from
from atoll.report.view import listed

SOLVED = 1e-8
_RULES = {"best": standings.best, "place": standings.place, "wins": standings.wins, "saving": saving}


def decide(evidence: Evidence, question: Question, dimension: int, controls: Evidence | None = None) -> Finding:
    """A table's `controls` are by default in the same evidence."""
    try:
        ours = narrowed(evidence, question, dimension)
        if question.test == "table":
            return table(ours, question, generator(dimension), _controls(controls or evidence, question, dimension))
        if question.test == "solves":
            return _solves(ours, question, generator(dimension))
        if question.test == "counts":
            return counts(ours, question, dimension)
        finding = _compared(our_blocks(ours, question), question, dimension)
    except UntestableError as reason:
        return Finding(NOT_TESTABLE, str(reason))
    with suppress(UntestableError):
        finding = finding._replace(paper=_compared(published_blocks(ours, question), question, dimension))
    return finding


def _compared(blocks: Blocks, question: Question, dimension: int) -> Finding:
    return _RULES.get(question.test, against_rivals)(blocks, question, generator(dimension))


def _controls(evidence: Evidence, question: Question, dimension: int) -> Evidence | None:
    try:
        return narrowed(evidence, question, dimension, members(question.controls))
    except UntestableError:
        return None


def _solves(evidence: Evidence, question: Question, random: np.random.Generator) -> Finding:
    known = evidence.functions.loc[evidence.functions["has_optimum"].astype(bool), "function"]
    runs = evidence.runs[evidence.runs["function"].isin(known)]
    if runs.empty:
        raise UntestableError("No function has a known optimum.")
    blocks = our_blocks(replace(evidence, runs=runs), question)
    successes = blocks._replace(
        cells=[[Cell(np.sort(cell.values < SOLVED) * 1.0) for cell in row] for row in blocks.cells]
    )
    # Rounded, so that half of the runs is never a little more.
    rates = stacked([drawn.means for drawn in draw(successes, random)], blocks).round(9)
    solved = np.sum(rates > 0.5, axis=1)
    each = listed(f"{label} on {count}" for label, count in zip(blocks.labels, solved[0], strict=True))
    words = f"Of {counted(len(blocks.cells), 'function')}, most runs end under 10⁻⁸ for {each}."
    return finding_from(solved.all(axis=1), ~rates.any(axis=(1, 2)), words, solved[0])

"""The test `saving`: whether a configuration saves the percentage of error or evaluations that a paper prints."""

import numpy as np

from atoll.analysis.improvement import SAVING_MARGIN
from atoll.analysis.resamples import Blocks, can_resample, draw, stacked
from atoll.claims.duels import TAIL
from atoll.claims.question import Finding, Question, UntestableError, members
from atoll.claims.wording import finding_from
from atoll.report.numbers import formatted


def saving(blocks: Blocks, question: Question, random: np.random.Generator) -> Finding:
    (ours,), (theirs,) = (blocks.positions(members(side)) for side in (question.labels, question.rivals))
    means = stacked([drawn.means for drawn in draw(blocks, random)], blocks)
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = (means[..., theirs] - means[..., ours]) / np.abs(means[..., theirs])
    saved = 100 * np.where(means[..., ours] == means[..., theirs], 0.0, shares).mean(axis=1)
    if not np.isfinite(saved).all():
        raise UntestableError("There is no percentage where a mean is 0 or infinite.")
    half = np.ptp(np.quantile(saved[1:], [TAIL, 1 - TAIL])) / 2 if can_resample(blocks) else np.inf
    miss, is_shown = np.abs(saved - question.percent), saved - half > 0
    is_off = miss - half > SAVING_MARGIN
    ours_in_words = f"{formatted(saved[0], '.2f')} ± {formatted(half, '.2f')} %"
    words = f"It saves {ours_in_words}, against the paper's {question.percent:g} %."
    holds = (miss <= SAVING_MARGIN) & (half <= SAVING_MARGIN)
    return finding_from(holds, is_off & ~is_shown, words, [saved[0]], partly=is_off & is_shown)

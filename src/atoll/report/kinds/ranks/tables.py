"""Tables of mean ranks and the tests on them."""

import pandas as pd

from atoll.analysis.friedman import Omnibus, aligned_friedman, critical_difference, friedman, holm, is_small, nemenyi
from atoll.analysis.samples import find_name, names_in
from atoll.basics.wording import counted
from atoll.report.numbers import formatted, probability
from atoll.report.typesetting.writer import Section, Table, bold_lowest, table
from atoll.report.view import BLOCK_NAMES, NothingToShowError, View, at_dimension


def _omnibus_note(name: str, test: Omnibus, scores: pd.DataFrame) -> str:
    result = f"{name} on {counted(len(scores), 'block')}: χ² = {test.statistic:.2f}, p = {probability(test.p)}."
    return result + " Each p comes from rearranging the ranks within the blocks." * is_small(scores)


def _stacked(frames: dict[int, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["dimension"]).reset_index("dimension")


@table("Friedman ranks")
def rank_table(view: View, blocks: list[str], alpha: float) -> Table:
    view.note(f"Lower ranks are better. p is Nemenyi's, against the best; α = {alpha:g}.")
    frames, printed = [], []
    for choice in blocks:
        tests = {}
        for dimension, scores in view.scores(choice).items():
            ranks = nemenyi(scores, alpha).sort_values("mean_rank", kind="stable")
            test, difference = friedman(scores), critical_difference(scores, alpha)
            shared = {"critical_difference": difference, "friedman_statistic": test.statistic, "friedman_p": test.p}
            tests[dimension] = ranks.assign(blocks=choice, block_count=len(scores), **shared)
            texts = bold_lowest([f"{rank:.2f}" for rank in ranks["mean_rank"]], list(ranks["mean_rank"]))
            rows = [
                [row.label, text, f"{formatted(row.low, '.2f')} to {row.high:.2f}", probability(row.p_against_best)]
                for row, text in zip(ranks.itertuples(), texts, strict=True)
            ]
            note = f"{_omnibus_note('Friedman’s test', test, scores)} Critical difference {difference:.2f}."
            header = ["Configuration", "Mean rank", "Interval", "p"]
            printed.append(Section(header, rows, dimension, f"by {BLOCK_NAMES[choice]}", note=note))
        frames.append(_stacked(tests))
    return Table(pd.concat(frames), sorted(printed, key=lambda section: section.dimension or 0))


@table("Holm's procedure")
def holm_table(view: View, control: str | None, statistic: str, ranks: str, alternative: str, alpha: float) -> Table:
    view.note(f"{ranks.capitalize()} ranks of the {statistic}s; {alternative.replace('_', '-')} p; α = {alpha:g}.")
    if control is not None:
        control = find_name("label", control, names_in(view.summary["label"]))
    frames, sections = {}, []
    for dimension, scores in view.scores(statistic).items():
        if control is not None and control not in scores:
            view.note(f"{control} has no results at {at_dimension(dimension)}.")
            continue
        tests = holm(scores, control, ranks, alternative, alpha)
        aligned = ranks == "aligned"
        omnibus = aligned_friedman(scores) if aligned else friedman(scores)
        frames[dimension] = tests.assign(friedman_statistic=omnibus.statistic, friedman_p=omnibus.p)
        first, *others = tests.itertuples()
        rows = [[first.label, f"{first.mean_rank:.2f}", "", "", "", "", "control"]]
        for row in others:
            numbers = formatted(row.z, ".2f"), probability(row.p), f"{row.threshold:.4f}", probability(row.p_holm)
            verdict = "rejected" if row.significant else "retained"
            rows.append([row.label, f"{row.mean_rank:.2f}", *numbers, verdict])
        header = ["Configuration", "Mean\nrank", "z", "p", "α/i", "Adjusted\np", "Equality"]
        note = _omnibus_note("The aligned Friedman test" if aligned else "Friedman’s test", omnibus, scores)
        sections.append(Section(header, rows, dimension, note=note))
    if not frames:
        raise NothingToShowError("The control has nothing to be compared with.")
    return Table(_stacked(frames), sections)

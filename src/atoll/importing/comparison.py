"""Ranks, tests and tables from result files alone, made by the same kinds of output as a study's."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from atoll.analysis.evidence import Evidence, Protocol
from atoll.analysis.ranks import rank_blocks, score_table
from atoll.analysis.samples import find_name, names_in, select, summarise
from atoll.analysis.scores import NoScoreError, standing
from atoll.basics.competitions import CEC2017, COMPETITIONS, SCORED
from atoll.basics.errors import InputError
from atoll.basics.wording import counted
from atoll.importing.reading import place
from atoll.importing.results import Imported
from atoll.page.site import filled_template
from atoll.report.catalogue import find_kind
from atoll.store.files import check_writable, staged

KINDS = {
    "comparison": "comparison_table",
    "errors": "mean_table",
    "ranks": "rank_table",
    "critical-difference": "critical_difference",
    "holm": "holm_table",
    "signed-rank": "signed_rank_table",
    "signs": "sign_table",
}
SCORES = {"score": "competition_score", "score-by-function": "competition_score"}
FEASIBILITY = {"feasibility": "success_table"}
ALL_KINDS = KINDS | SCORES | FEASIBILITY
NOTES, PAGE = "notes.txt", "index.html"
# Larger tables, such as all pairs of hundreds of algorithms, are linked and not shown.
_MOST_BYTES_SHOWN = 200_000


def _outputs_in(folder: Path) -> list[Path]:
    names = [name + suffix for name, kind in ALL_KINDS.items() for suffix in find_kind(kind).suffixes]
    return [folder / name for name in (NOTES, PAGE, *names) if (folder / name).is_file()]


def check_destination(folder: Path, inputs: Iterable[Path]) -> None:
    check_writable(folder / NOTES)
    written = _outputs_in(folder)
    for path in inputs:
        if path.exists() and any(map(path.samefile, written)):
            raise InputError(f"{place(path)}: the comparison would overwrite this file; choose another folder (--out)")


def as_evidence(
    imported: Imported, zero_below: float = 0.0, competition: str = "", tolerance: float | None = None
) -> Evidence:
    labels = names_in(imported.runs["label"])
    if len(labels) < 2:
        cause = f"the files hold only one algorithm, {labels[0]!r}, and a comparison needs two"
        raise InputError(f"{cause}; if a file holds more, say where with --column or --orientation")
    runs = _with_shown_names(imported.runs)
    least = max(zero_below, COMPETITIONS[competition].threshold) if competition else zero_below
    protocol = Protocol("", "", "imported", _budgets(runs), least, _caveat(imported), competition, tolerance=tolerance)
    configurations = runs[["label", "dimension"]].drop_duplicates(ignore_index=True)
    named = runs[["function"]].drop_duplicates(ignore_index=True)
    return Evidence(
        protocol,
        runs,
        configurations.assign(algorithm=configurations["label"].astype(str)),
        named.assign(suite="", title=named["function"].astype(str), group="", has_optimum=not imported.is_negated),
        curves=lambda: _with_shown_names(imported.curves),
        traces=lambda: _with_shown_names(imported.traces),
    )


def _with_shown_names(frame: pd.DataFrame) -> pd.DataFrame:
    names = frame["function"].astype("category").cat
    return frame.assign(function=names.rename_categories(lambda name: f"F{name}" if name.isdecimal() else name))


def scored(evidence: Evidence, imported: Imported, target: str) -> list[str]:
    """The competition's score as lines for a terminal, best first; none if there is no such score."""
    if evidence.protocol.competition not in SCORED:
        return []
    competition = COMPETITIONS[evidence.protocol.competition]
    try:
        if evidence.has_constraints:
            raise NoScoreError("it cannot allow for violations of constraints")
        if imported.summaries and (competition != CEC2017 or ranked_name(imported) != "means"):
            raise NoScoreError("it needs every run, and some files hold only summaries of them")
        totals = standing(select(evidence), competition, target).totals
    except NoScoreError as lack:
        raise InputError(f"there is no score of {competition.title}: {lack}") from None
    lines = [f"{row.score:10.{1 if competition.rewards_speed else 2}f}  {row.label}" for row in totals.itertuples()]
    return [f"The score of {competition.title}; higher is better:", *lines]


def find_control(evidence: Evidence, control: str | None) -> str | None:
    return None if control is None else find_name("control", control, names_in(evidence.runs["label"]))


def remarks(imported: Imported) -> list[str]:
    """How the files were read, then what was skipped or assumed."""
    return [*(f"read: {account}" for account in imported.accounts), *(f"note: {note}" for note in imported.notes)]


def write_comparison(
    evidence: Evidence,
    imported: Imported,
    folder: Path,
    control: str | None,
    alpha: float,
    changes: Mapping[str, Mapping[str, Any]],
) -> None:
    """`changes` has the user's own options for each output."""
    statistic = imported.statistic
    options: dict[str, Any] = {"statistic": statistic, "blocks": statistic, "control": control, "alpha": alpha}
    # A paper's table has one value for each function, which leaves nothing to test there.
    can_test = evidence.runs.loc[evidence.runs["run"] > 1, "label"].nunique() == evidence.runs["label"].nunique()
    special: dict[str, dict[str, Any]] = {
        "rank_table": {"blocks": [statistic]},
        "comparison_table": {"test": "rank_sum" if can_test else "means"},
        "sign_table": {"test": "rank_sum" if can_test else "means", "effect_sizes": can_test},
    }
    # A file of medians has no means to show.
    kinds = {name: kind for name, kind in KINDS.items() if name != "comparison" or can_test or statistic == "mean"}
    kinds |= FEASIBILITY if evidence.has_constraints else {}
    earlier = (folder / PAGE).read_text("utf-8", "replace") if (folder / PAGE).is_file() else ""
    with staged(folder / NOTES) as partial:
        partial.write_text("".join(f"{note}\n" for note in (*imported.accounts, *imported.notes)), encoding="utf-8")
        for name, kind in kinds.items():
            find_kind(kind).render(
                evidence, partial.with_name(name), {**options, **special.get(kind, {}), **changes[name]}
            )
        scores = SCORES if evidence.protocol.competition in SCORED else {}
        for name, kind in scores.items():
            own = {"competition": evidence.protocol.competition, "by_function": name != "score"}
            find_kind(kind).render(evidence, partial.with_name(name), {**own, **changes[name]})
        page = _page(evidence, imported, partial.parent, scores | kinds)
        partial.with_name(PAGE).write_text(page, encoding="utf-8")
    # An earlier comparison's page lists its tables, which must not pass for this one's.
    for path in _outputs_in(folder):
        if (link := f'href="{path.name}"') in earlier and link not in page:
            path.unlink()


def _page(evidence: Evidence, imported: Imported, folder: Path, names: Iterable[str]) -> str:
    """`folder` holds the outputs, whose tables have already escaped their labels."""
    outputs = []
    for name in names:
        table = folder / f"{name}.html"
        is_shown = table.exists() and table.stat().st_size <= _MOST_BYTES_SHOWN
        files = sorted(path.name for path in folder.glob(f"{name}.*"))
        outputs.append((name, files, table.read_text(encoding="utf-8") if is_shown else ""))
    ranks = ranking(evidence, imported.statistic, ranked_name(imported))
    context = {"accounts": imported.accounts, "notes": imported.notes, "ranking": ranks, "outputs": outputs}
    return filled_template("comparison.html", context)


def ranked_name(imported: Imported) -> str:
    """What the ranks are ranks of: a table's best values must not be called means."""
    others = sorted(imported.summaries - {"", imported.statistic})
    if not others:
        return f"{imported.statistic}s"
    is_alone = len(imported.summaries) == 1 and imported.runs["run"].max() == 1
    return f"{others[0]} values" if is_alone else f"{imported.statistic}s and {others[0]} values"


def _caveat(imported: Imported) -> str:
    """What every caption must say, lest its table be misread apart from the page."""
    negated = "Higher is better in the files, so their values are shown negated." if imported.is_negated else ""
    name = ranked_name(imported)
    other = "" if name == f"{imported.statistic}s" else f"The numbers are the {name} that the files give."
    return f"{negated} {other}".strip()


def ranking(evidence: Evidence, statistic: str, name: str = "") -> str:
    """The mean ranks as text for a terminal, best first."""
    lines = []
    for dimension, summary in summarise(evidence.runs).groupby("dimension"):
        scores = score_table(summary, statistic, evidence.tolerances)
        where = f" at D = {dimension}" if dimension else ""
        lines.append(f"Mean ranks{where}, by the {name or statistic + 's'} of {counted(len(scores), 'function')}:")
        mean_ranks = rank_blocks(scores).mean().sort_values(kind="stable")
        lines += [f"{rank:7.2f}  {label}" for label, rank in mean_ranks.items()]
    return "\n".join(lines)


def _budgets(runs: pd.DataFrame) -> dict[int, int]:
    """Stated only for a dimension in which every run is known to have had the same."""
    counts = runs.groupby("dimension")["evaluations"].unique()
    return {int(dimension): int(found[0]) for dimension, found in counts.items() if len(found) == 1 and found[0] > 0}

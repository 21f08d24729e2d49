"""Keep, of the measures that a table gives for each algorithm, the one that was asked for."""

import re

import numpy as np
import pandas as pd

from atoll.importing.options import RANKED, VALUE_ROLES
from atoll.importing.reading import quoted
from atoll.importing.remedies import Settings, column
from atoll.importing.tables.table import ACROSS, NAMING, Level, Table
from atoll.importing.vocabulary.headings import RESULTS, Measure, is_measure, measure, statistics_in, sure_role, words


def keep_measure(table: Table) -> set[str]:
    """Keep one measure for each algorithm. Return the statistics that the labels or the options say they are."""
    statistics = {role for role in table.given.values() if role in RANKED}
    if len(statistics) == 2:
        statistics = {table.sheet.reading.options.statistic or "mean"}
        table.keep(np.isin(table.columns, [at for at, role in table.given.items() if role in statistics]))
    chosen_columns = [at for at, role in table.given.items() if role in VALUE_ROLES]
    statistics = statistics or {measure(name).statistic for name in table.named(chosen_columns)} & set(RANKED)
    for level in table.having("statistic"):
        given = dict.fromkeys(level.names, "error") if level.side == ACROSS and chosen_columns else {}
        given |= table.sheet.reading.given_roles(level.names, *VALUE_ROLES)
        # A column such as `Optimum`, in the lower line of a header, has no name above it and needs none.
        for names in table.having(*NAMING, side=ACROSS):
            table.keep((names.labels != "") | np.isin(level.labels, ["", *set(level.labels[names.labels != ""])]))
        owners = table.groups(table.having("algorithm"))
        offers = [tuple(labels) for labels in pd.Series(level.labels, dtype=object).groupby(owners).unique()]
        chosen = {labels: _choose(table, level, labels, given) for labels in dict.fromkeys(offers)}
        if level.side != ACROSS and (unused := [label for label in level.names if label not in chosen.values()]):
            table.sheet.note(0, f"rows not used: {quoted(unused, 12)}")
        table.keep(level.labels == np.array([chosen[labels] for labels in offers], object)[owners])
        statistics |= {given[name] if given.get(name) in RANKED else measure(name).statistic for name in level.names}
    return statistics - {""}


def _choose(table: Table, level: Level, labels: tuple[str, ...], given: dict[str, str]) -> str:
    """Errors are preferred to other values, and labels that are understood to those that are not."""
    options = table.sheet.reading.options
    said = {label: _meaning(table, level, label, labels) for label in labels}
    named = {label: given[label] if given[label] in RANKED else "" for label in labels if label in given}
    usable = {label: own for label, own in said.items() if own.could_be_result and label in (named or said)}
    if len(named) == 1 or any(named.values()) or (named and not usable):
        usable = {label: Measure(statistic) for label, statistic in named.items()}
    if not usable:
        likely = [label for label in labels if not said[label].is_aside]
        likely = likely or [label for label in labels if said[label].quantity != "setting"]
        cause = f"no {'column' if level.side == ACROSS else 'row'} is headed error, mean or value"
        raise table.refusal(f"{cause}; found {quoted(labels, 8)}", *(column("error", label) for label in likely))

    def preference(label: str) -> tuple[bool, int, bool]:
        statistic, quantity, is_pure = usable[label]
        place = -1 if quantity == "score" and options.higher_is_better else RESULTS.index(quantity or "value")
        return not is_pure, place, statistic not in RANKED

    best, *others = sorted(_of_wanted_statistic(table, usable, said), key=preference)
    rivals = [label for label in others if preference(label) == preference(best) or _vie(usable[best], usable[label])]
    # That `IGD` is a known word does not make it more of a result than `EP`, nor `F` than `quality`.
    if not named and (best == "F" or (usable[best][:2] == ("", "cost") and level.side != ACROSS)):
        rivals += [label for label in labels if said[label] == Measure()]
    if rivals:
        remedies = (column("error", label) for label in (best, *rivals))
        raise table.refusal(f"both {best!r} and {rivals[0]!r} could be the error", *remedies)
    if usable[best].quantity == "score" and not options.higher_is_better:
        raise table.refusal(f"{best!r} looks like a score", {"higher_is_better": True}, column("error", best))
    return best


def _of_wanted_statistic(table: Table, usable: dict[str, Measure], said: dict[str, Measure]) -> list[str]:
    """One run's result is its best value. Of a row that sums up runs, the statistic that was asked for is taken."""
    asked = table.sheet.reading.options.statistic
    # A row for each instance may hold the statistics of several runs.
    runs = [level for level in table.having("run") if level.is_given or sure_role(level.heading or "run")]
    others = [level for level in table.levels if level not in runs and level.role != "statistic"]
    sums_up = any(own.is_pure and own.statistic in (*RANKED, "worst", "spread") for own in said.values())
    is_run = not sums_up or (bool(runs) and table.divides(table.groups(runs), others))
    has_means = any(own.statistic == "mean" for own in usable.values())
    orders: list[tuple[str, ...]] = [("", "best")] if is_run else []
    orders += [("median",), () if has_means else ("",)] if asked == "median" else [("mean", "")]
    for statistics in [*orders, () if asked else RANKED]:
        if pool := [label for label, own in usable.items() if own.statistic in statistics]:
            return pool
    offered: list[Settings] = [{"statistic": own.statistic} for own in usable.values() if own.statistic in RANKED]
    cause = f"gives no {asked or 'mean'}, and no runs to take it from, only {quoted(usable, 8)}"
    unknown = [label for label, own in said.items() if own.statistic in RANKED and not own.is_aside]  # `Mean delay`
    raise table.refusal(cause, *(offered or [column("error", label) for label in (*unknown, *usable)]))


def _meaning(table: Table, level: Level, label: str, labels: tuple[str, ...]) -> Measure:
    rest = [measure(other) for other in labels if other != label]
    is_only_number = measure(label) == Measure() and all(own.is_aside for own in rest)
    if label in ("", "0") or (is_only_number and table.sheet.reading.options.higher_is_better):
        return Measure("", "error", True)
    is_factor = label == "f" or "F" in re.split(r"[\W_]", label)
    if is_factor and "best" not in words(label) and "cr" in words(" ".join(labels)):
        return Measure("", "setting", True)
    if label.lower().replace("_", "") in ("fmin", "fopt", "fun") and not any(own.could_be_result for own in rest):
        # `fmin` is a function's optimum if all its rows agree on it, and otherwise what each run found.
        cells = np.where(level.labels == label, table.texts[table.rows, table.columns], "")
        if table.divides(cells, [level, *table.having("function", "dimension")]):
            return Measure("", "value", True)
    return measure(label)


def _vie(best: Measure, other: Measure) -> bool:
    """Beside `mean`, `error` may be a standard error. Beside `best`, `cost` may be the result as well."""
    is_plain = other.is_pure and other.quantity not in ("score", "symbol")
    return is_plain and (best.statistic, other.statistic) in (("", "mean"), ("best", ""))


def titled_statistic(table: Table) -> str:
    """The statistic that the title, or cells such as `1.2 ± 0.3`, give to numbers whose labels name none."""
    title, asked = table.title, table.sheet.reading.options.statistic
    named, columns = statistics_in(title), table.named(table.used())
    if named == {"spread"} and is_measure(title):
        raise table.refusal(f"the title {title[:60]!r} says that these are deviations", column("error", *columns))
    has_deviations = re.search(r"±|\+/?-", " ".join(table.texts[table.rows[:999], table.columns[:999]]))
    centres = named & set(RANKED) or ({"mean"} if has_deviations else set())
    if len(centres) == 1 and asked and asked not in centres:
        cause = f"its title or its cells show that it gives {min(centres)}s, not {asked}s"
        raise table.refusal(cause, {"statistic": min(centres)}, column(asked, *columns))
    statistics = centres or (named & {"best", "worst"} if is_measure(title) else set())
    return min(statistics) if len(statistics) == 1 else ""

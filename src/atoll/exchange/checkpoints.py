"""Which way round an entry's matrices lie, and which of their rows is the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from atoll.basics.errors import InputError
from atoll.basics.wording import counted
from atoll.exchange.matrices import Matrix
from atoll.exchange.protocols import CEC2022, LAYOUTS, PROTOCOLS, UNKNOWN_PROTOCOL, WITH_COUNTS, Protocol
from atoll.exchange.source import Reading, place, some

_DOWN, _ACROSS = "checkpoints-by-runs", "runs-by-checkpoints"


@dataclass(frozen=True)
class Checkpoints:
    matrices: list[Matrix]
    """Each with a row for each checkpoint and a column for each run."""
    protocol: Protocol
    account: str
    whole: Sequence[Matrix] = ()
    """The same with every checkpoint, and then the row that counts evaluations if they have one."""
    has_counts: bool = False


def find_checkpoints(matrices: list[Matrix], reading: Reading, is_cec2021: bool, has_dimension: bool) -> Checkpoints:
    """One algorithm's files are judged together: a file of solved runs, all zeros, shows nothing by itself."""
    sign = -1 if reading.options.higher_is_better else 1
    given = reading.options.orientation if reading.options.orientation in (_DOWN, _ACROSS) else None
    if given is None and _are_final_errors(matrices, sign):
        rows = [replace(each, errors=each.errors.reshape(1, -1), lines=each.lines.reshape(1, -1)) for each in matrices]
        return Checkpoints(rows, UNKNOWN_PROTOCOL, "each number is the result of one run")
    turned = [given == _ACROSS if given else _lies_across(each, sign) for each in matrices]
    matrices = [
        Matrix(each.file, each.errors.T, each.lines.T) if is_turned else each
        for each, is_turned in zip(matrices, turned, strict=True)
    ]
    widths = [each.errors.shape[1] for each in matrices]
    matrices = [_without_counter(each, sign) for each in matrices]
    has_counter = widths != [each.errors.shape[1] for each in matrices]
    summaries = _count_summaries(matrices)
    if summaries:
        matrices = [
            replace(each, errors=each.errors[:, :-summaries], lines=each.lines[:, :-summaries]) for each in matrices
        ]
    by_count = {len(each.errors): each for each in matrices}
    if len(by_count) > 1 and not given:
        few, many = min(by_count), max(by_count)
        raise InputError(f"{place(by_count[few].file)}: {few} checkpoints, but {place(by_count[many].file)} has {many}")
    count = max(by_count)
    has_counts = len(by_count) == 1 and count in WITH_COUNTS and _ends_in_counts(matrices, sign)
    count -= has_counts
    whole, matrices = matrices, [_rows(each, slice(count)) for each in matrices]
    protocol = PROTOCOLS.get(count, UNKNOWN_PROTOCOL) if len(by_count) == 1 else UNKNOWN_PROTOCOL
    if count == 16 and (has_counts or is_cec2021 or reading.options.competition == "cec2022"):
        protocol = CEC2022
    # Some entries record the current error, which may rise. That passes only where the layout is in no doubt.
    if not (given or has_counts or (has_dimension and count in (11, 14))):
        _refuse_jumps(matrices, sign)
    _note_rising(matrices, reading, sign)
    if protocol.kept_rows:
        matrices = [_rows(each, list(protocol.kept_rows)) for each in matrices]
    line, other = ("column", "row") if all(turned) else ("row", "column")
    is_counted = protocol is CEC2022 and reading.options.competition == "cec2022"
    parts = [
        f"a {other} for each run and a {line} for each checkpoint"
        + (f", as in {protocol.name}" if protocol.name else ""),
        f"{sum(turned)} of the files lie the other way round" if 0 < sum(turned) < len(turned) else "",
        f"{line} {count:,} gives the results" if len(by_count) == 1 else f"the last {line} gives the results",
        f"the first {other} counts the checkpoints or the evaluations" if has_counter else "",
        f"statistics of the runs, in the last {counted(summaries, other)}, are ignored" if summaries else "",
        f"{line} {count + 1:,} counts evaluations{' and is ignored' * (not is_counted)}" if has_counts else "",
    ]
    return Checkpoints(matrices, protocol, "; ".join(filter(None, parts)), whole, has_counts)


def _worsens(errors: np.ndarray, sign: int) -> np.ndarray:
    """Where the best so far gets worse from one row to the next, which it cannot."""
    return sign * errors[1:] > sign * errors[:-1]


def _is_curve(errors: np.ndarray, sign: int) -> bool:
    return not _worsens(errors[:-1] if len(errors) in WITH_COUNTS else errors, sign).any()


def _rows(matrix: Matrix, rows: slice | list[int]) -> Matrix:
    evaluations = matrix.evaluations and np.array(matrix.evaluations)[rows].tolist()
    return Matrix(matrix.file, matrix.errors[rows], matrix.lines[rows], evaluations)


def _are_final_errors(matrices: list[Matrix], sign: int) -> bool:
    """A single row or column that goes up and down is no run's curve."""
    if any(min(each.errors.shape) > 1 for each in matrices):
        return False
    series = [each.errors.ravel() for each in matrices]
    if all(len(values) in LAYOUTS for values in series):
        return 5 * sum(_worsens(values, sign).sum() for values in series) > sum(map(len, series))
    return any(_worsens(values, sign).any() for values in series) or all(len(set(values)) == 1 for values in series)


def _lies_across(matrix: Matrix, sign: int) -> bool:
    errors = matrix.errors
    rows, columns = errors.shape
    falls_across = columns in LAYOUTS and _is_curve(errors.T, sign)
    if not falls_across and columns - 1 in LAYOUTS and _counts_rows(errors[:, 0]) and rows not in LAYOUTS:
        raise matrix.refusal("its first column numbers the runs; remove that column")
    if rows in LAYOUTS and not (falls_across and not _is_curve(errors, sign)):
        if columns > 3 and _is_curve(errors.T, sign) and _worsens(errors.T, -sign).all() and _is_erratic(errors, sign):
            raise matrix.refusal(_unsettled("the errors fall along the rows, not down the columns"))
        return False
    if not falls_across:
        raise matrix.refusal(
            _unsettled(f"{rows} rows of {columns} values, but a competition has 11, 14, 16, 17 or 1,000 checkpoints")
        )
    return True


def _is_erratic(errors: np.ndarray, sign: int) -> bool:
    return bool(_worsens(errors, sign).mean() > 0.2)


def _unsettled(cause: str) -> str:
    return (
        f"{cause}; if the file is whole, give --orientation {_DOWN} to rank its last row, or --orientation {_ACROSS} "
        "to rank its last column; if it holds every function, give --orientation functions-by-runs or "
        "--orientation runs-by-functions"
    )


def _counts_rows(column: np.ndarray) -> bool:
    return len(column) > 2 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _without_counter(matrix: Matrix, sign: int) -> Matrix:
    """A first column that counts the rows or the evaluations is no run. Such a column elsewhere makes it a table."""
    errors = matrix.errors
    if min(errors.shape) < 2 or len(errors) < 3:
        return matrix
    body = errors[:-1] if len(errors) in WITH_COUNTS else errors
    grows = np.asarray((body[1:] > body[:-1]).all(axis=0))
    first = errors[:, 0]
    is_counter = _counts_rows(first) or _is_schedule(first) if sign < 0 or grows.all() else grows[0]
    if sign > 0 and grows[1:].any() and not grows.all():
        raise matrix.refusal(
            f"column {grows[1:].argmax() + 2} grows from row to row, so the columns are not all runs; add a header, "
            "such as function,dimension,evaluations,error"
        )
    if not is_counter:
        return matrix
    is_count = first[-1] > max(100, len(first)) and np.isfinite(first).all() and not _counts_rows(first)
    return Matrix(
        matrix.file, errors[:, 1:], matrix.lines[:, 1:], [int(count) for count in first] if is_count else None
    )


def _count_summaries(matrices: list[Matrix]) -> int:
    """How many last columns hold, in every row of every file, a mean and other statistics of the columns before."""
    for count in range(min(5, *(each.errors.shape[1] - 3 for each in matrices)), 0, -1):
        if all(_are_summaries(each.errors[:16], count) for each in matrices):
            return count if any(np.ptp(each.errors[0]) > 0.01 * abs(each.errors[0, 0]) for each in matrices) else 0
    return 0


def _are_summaries(errors: np.ndarray, count: int) -> bool:
    runs, last = errors[:, :-count], errors[:, -count:].T
    if not np.isfinite(errors).all():
        return False
    with np.errstate(all="ignore"):
        others = [np.median(runs, 1), runs.min(1), runs.max(1), runs.std(1), runs.std(1, ddof=1)]
        margin = 1e-5 * np.abs(runs).max(1)
        fits = np.array([[(abs(column - own) <= margin).all() for own in (runs.mean(1), *others)] for column in last])
    return bool(fits[:, 0].any() and fits.any(axis=1).all())


def _refuse_jumps(matrices: list[Matrix], sign: int) -> None:
    """A row in which many runs get worse is a function of its own, or a time, or a count."""
    shares = np.concatenate([_worsens(each.errors, sign) for each in matrices], axis=1).mean(axis=1)
    if (shares > 0.3).any():
        cause = f"many values worsen at checkpoint {shares.argmax() + 2}, which the best so far cannot"
        raise matrices[0].refusal(_unsettled(cause))


def _is_schedule(column: np.ndarray) -> bool:
    counts = np.array(PROTOCOLS.get(len(column), UNKNOWN_PROTOCOL).evaluations(10))
    return len(counts) == len(column) and column[-1] > 0 and np.allclose(column / column[-1], counts / counts[-1], 0.01)


def _ends_in_counts(matrices: list[Matrix], sign: int) -> bool:
    """CEC2022's 17th row counts evaluations, but CEC2015's is the result."""
    last = np.concatenate([each.errors[-1] for each in matrices])
    before = np.concatenate([each.errors[-2] for each in matrices])
    worsens, count = bool((sign * last > sign * before).any()), len(matrices[0].errors)
    if not ((last >= 0) & (last % 1 == 0)).all():
        if count > max(PROTOCOLS) or (sign * last > sign * before).mean() > 0.5:
            raise matrices[0].refusal(f"row {count:,} holds neither the errors at the end nor counts of evaluations")
        return False
    # No search ends with every run on a whole number, unless it was there already.
    has_jumped = bool((before % 1 != 0).any()) and (last.min() >= 1000 or (count > 17 and not last.any()))
    return worsens or has_jumped or count > max(PROTOCOLS)


def _note_rising(matrices: list[Matrix], reading: Reading, sign: int) -> None:
    rising = [
        place(each.file, int(each.lines[1:][where][0]))
        for each in matrices
        if (where := _worsens(each.errors, sign)).any()
    ]
    if rising:
        change = "an error rises" if sign > 0 else "a score falls"
        reading.note(f"{some(rising, 3, '; ')}: {change} between checkpoints; the last one is the run's result")

"""Find which way round an entry's matrices lie, and which of their rows is the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from atoll.basics.wording import counted
from atoll.importing.entries.matrices import Matrix
from atoll.importing.entries.protocols import CEC2022, LAYOUTS, PROTOCOLS, UNKNOWN_PROTOCOL, WITH_COUNTS, Protocol
from atoll.importing.reading import Reading, place, refusal
from atoll.importing.remedies import RefusalError, without_either
from atoll.importing.vocabulary.filenames import named_origin

_DOWN, _ACROSS = "checkpoints-by-runs", "runs-by-checkpoints"
WHOLE_SUITE = ("functions-by-runs", "runs-by-functions")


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
    sign, orientation = reading.options.sign, reading.options.orientation
    is_given = orientation in (_DOWN, _ACROSS)
    is_list = all(min(each.errors.shape) == 1 for each in matrices)
    reading.is_oriented |= is_given or (is_list and orientation in WHOLE_SUITE)
    if is_list and not is_given and (orientation in WHOLE_SUITE or _are_final_errors(matrices, sign)):
        rows = [replace(each, errors=each.errors.reshape(1, -1), lines=each.lines.reshape(1, -1)) for each in matrices]
        return Checkpoints(rows, UNKNOWN_PROTOCOL, "each number is the result of one run")
    turned = [orientation == _ACROSS if is_given else _lies_across(each, sign) for each in matrices]
    matrices = [
        Matrix(each.file, each.errors.T, each.lines.T) if is_turned else each
        for each, is_turned in zip(matrices, turned, strict=True)
    ]
    runs = [_without_counter(each, sign) for each in matrices]
    has_counter = any(own is not each for own, each in zip(runs, matrices, strict=True))
    summaries = _count_summaries(runs)
    whole = [each.part(slice(None), slice(each.errors.shape[1] - summaries)) for each in runs]
    by_count = {len(each.errors): each.file for each in whole}
    few, count = min(by_count), max(by_count)
    if few < count and not is_given:
        cause = f"{few} checkpoints, but {place(by_count[count])} has {count}"
        raise refusal(by_count[few], 0, cause, *without_either(*by_count.values()))
    has_counts = few == count in WITH_COUNTS and _ends_in_counts(whole, sign)
    protocol = PROTOCOLS.get(count - has_counts, UNKNOWN_PROTOCOL) if few == count else UNKNOWN_PROTOCOL
    count -= has_counts
    matrices = [each.part(slice(count)) for each in whole]
    if count == 16 and (has_counts or is_cec2021 or reading.options.competition == "cec2022"):
        protocol = CEC2022
    # Some entries record the current error, which may rise. That passes only where the layout is in no doubt.
    _check_rises(matrices, reading, is_given or has_counts or (has_dimension and count in (11, 14)))
    if protocol.kept_rows:
        matrices = [each.part(list(protocol.kept_rows)) for each in matrices]
    line, other = ("column", "row") if all(turned) else ("row", "column")
    is_counted = protocol is CEC2022 and reading.options.competition == "cec2022"
    parts = [
        f"a {other} for each run and a {line} for each checkpoint{protocol.name and f', as in {protocol.name}'}",
        f"{sum(turned)} of the files lie the other way round" if 0 < sum(turned) < len(turned) else "",
        f"{line} {count:,} gives the results" if len(by_count) == 1 else f"the last {line} gives the results",
        f"the first {other} counts the checkpoints or the evaluations" if has_counter else "",
        f"statistics of the runs, in the last {counted(summaries, other)}, are ignored" if summaries else "",
        f"{line} {count + 1:,} counts evaluations{'' if is_counted else ' and is ignored'}" if has_counts else "",
    ]
    return Checkpoints(matrices, protocol, "; ".join(filter(None, parts)), whole, has_counts)


def _worsens(errors: np.ndarray, sign: int) -> np.ndarray:
    """Where the best so far gets worse from one row to the next, which it cannot."""
    return sign * errors[1:] > sign * errors[:-1]


def _is_curve(errors: np.ndarray, sign: int) -> bool:
    return not _worsens(errors[:-1] if len(errors) in WITH_COUNTS else errors, sign).any()


def _are_final_errors(matrices: list[Matrix], sign: int) -> bool:
    """A single row or column that goes up and down is no run's curve."""
    series = [each.errors.ravel() for each in matrices]
    rises = sum(_worsens(values, sign).sum() for values in series)
    if all(len(values) in LAYOUTS or len(values) > 100 for values in series):
        return 5 * rises > sum(map(len, series))
    return rises > 0 or all(len(set(values)) == 1 for values in series)


def _lies_across(matrix: Matrix, sign: int) -> bool:
    errors = matrix.errors
    rows, columns = errors.shape
    falls_across = columns in LAYOUTS and _is_curve(errors.T, sign)
    if not falls_across and columns - 1 in LAYOUTS and _counts_rows(errors[:, 0]) and rows not in LAYOUTS:
        raise refusal(matrix.file, 0, "its first column numbers the runs; remove that column")
    if falls_across and (rows not in LAYOUTS or not _is_curve(errors, sign)):
        return True
    if rows not in LAYOUTS:
        cause = f"{rows} rows of {columns} values, but a competition has 11, 14, 16, 17 or 1,000 checkpoints"
        raise _unsettled(matrix, cause, sign)
    if columns > 3 and _worsens(errors.T, -sign).all() and _worsens(errors, sign).mean() > 0.2:
        raise _unsettled(matrix, "the errors fall along the rows, not down the columns", sign)
    return False


def _unsettled(matrix: Matrix, cause: str, sign: int) -> RefusalError:
    """A run's values mostly improve, so only the directions in which they do are offered as checkpoints."""
    matrix = _without_counter(matrix, sign)
    sides = {_DOWN: matrix.errors, _ACROSS: matrix.errors.T}
    ways = [way for way, errors in sides.items() if len(errors) > 1 and _worsens(errors, sign).mean() < 0.3]
    origin = named_origin(Path(matrix.file))
    if min(matrix.errors.shape) == 1:
        is_curve = matrix.errors.size > 9 and not _worsens(matrix.errors.ravel(), sign).any()
        ways += [] if is_curve else ["runs-by-functions"]
    elif not (origin and origin.function.isdecimal()):
        ways += WHOLE_SUITE
    return refusal(matrix.file, 0, cause, *({"orientation": way} for way in ways))


def _counts_rows(column: np.ndarray) -> bool:
    return len(column) > 2 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _without_counter(matrix: Matrix, sign: int) -> Matrix:
    """A first column that counts the rows or the evaluations is no run. Such a column elsewhere makes it a table."""
    errors, first = matrix.errors, matrix.errors[:, 0]
    if errors.shape[1] < 2 or len(errors) < 3:
        return matrix
    body = errors[:-1] if len(errors) in WITH_COUNTS else errors
    grows = np.asarray((body[1:] > body[:-1]).all(axis=0))
    if sign > 0 and grows[1:].any() and not grows.all():
        cause = f"column {grows[1:].argmax() + 2} grows from row to row, so the columns are not all runs"
        raise refusal(matrix.file, 0, f"{cause}; add a header, such as function,dimension,evaluations,error")
    is_counter = _counts_rows(first) or _is_schedule(first) if sign < 0 or grows.all() else grows[0]
    if not is_counter:
        return matrix
    counts_evaluations = first[-1] > max(100, len(first)) and np.isfinite(first).all() and not _counts_rows(first)
    evaluations = [int(count) for count in first] if counts_evaluations else None
    return Matrix(matrix.file, errors[:, 1:], matrix.lines[:, 1:], evaluations)


def _is_schedule(column: np.ndarray) -> bool:
    counts = np.array(PROTOCOLS.get(len(column), UNKNOWN_PROTOCOL).evaluations(10))
    return len(counts) == len(column) and column[-1] > 0 and np.allclose(column / column[-1], counts / counts[-1], 0.01)


def _count_summaries(matrices: list[Matrix]) -> int:
    """How many last columns hold, in every row of every file, a mean and other statistics of the columns before."""
    for count in range(min(5, *(each.errors.shape[1] - 3 for each in matrices)), 0, -1):
        if all(_are_summaries(each.errors[:16], count) for each in matrices):
            return count if any(np.ptp(each.errors[0]) > 0.01 * abs(each.errors[0, 0]) for each in matrices) else 0
    return 0


def _are_summaries(errors: np.ndarray, count: int) -> bool:
    runs, last = errors[:, :-count], errors[:, -count:].T
    with np.errstate(all="ignore"):
        statistics = [runs.mean(1), np.median(runs, 1), runs.min(1), runs.max(1), runs.std(1), runs.std(1, ddof=1)]
        margin = 1e-5 * np.abs(runs).max(1)
        fits = np.array([[(abs(column - own) <= margin).all() for own in statistics] for column in last])
    return bool(fits[:, 0].any() and fits.any(axis=1).all() and np.isfinite(errors).all())


def _ends_in_counts(matrices: list[Matrix], sign: int) -> bool:
    """CEC2022's 17th row counts evaluations, but CEC2015's is the result."""
    before, last = np.concatenate([each.errors[-2:] for each in matrices], axis=1)
    worsens, count = sign * last > sign * before, len(matrices[0].errors)
    if not ((last >= 0) & (last % 1 == 0)).all():
        if count > max(PROTOCOLS) or worsens.mean() > 0.5:
            cause = f"row {count:,} holds neither the errors at the end nor counts of evaluations"
            raise refusal(max(matrices, key=lambda each: not (each.errors[-1] % 1 == 0).all()).file, 0, cause)
        return False
    # No search ends with every run on a whole number, unless it was there already.
    has_jumped = (before % 1 != 0).any() and (last.min() >= 1000 or (count > 17 and not last.any()))
    return bool(worsens.any() or has_jumped or count > max(PROTOCOLS))


def _check_rises(matrices: list[Matrix], reading: Reading, is_sure: bool) -> None:
    """A row in which many runs get worse is a function of its own, or a time, or a count."""
    sign = reading.options.sign
    worsening = [_worsens(each.errors, sign) for each in matrices]
    if not is_sure and (jumps := np.concatenate(worsening, axis=1).mean(axis=1) > 0.3).any():
        cause = f"many values worsen at checkpoint {jumps.argmax() + 2}, which the best so far cannot"
        raise _unsettled(matrices[0], cause, sign)
    if reading.options.orientation in (_DOWN, _ACROSS):
        reading.is_unlikely |= 3 * sum(map(np.sum, worsening)) > sum(map(np.size, worsening))
    for each, worsens in zip(matrices, worsening, strict=True):
        if worsens.any():
            remark = f"{'an error rises' if sign > 0 else 'a score falls'} between checkpoints"
            reading.notes.add(
                f"{remark}; the last one is the run's result", place(each.file, each.lines[1:][worsens][0])
            )

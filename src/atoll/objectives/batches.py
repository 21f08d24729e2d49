"""Call a user's function on a batch of points, and check what it returns."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from atoll.basics.errors import InputError

Done = dict[int, Any]
"""The values that have been found so far, by row, so that an exception does not lose them."""
Batch = Callable[[np.ndarray, Done], Any]
"""Takes an (n, D) array of its own and returns n values."""
ROWS_NOT_COLUMNS = "Atoll passes a point in each row, whereas SciPy passes one in each column"


def each_point(function: Callable[..., Any], args: tuple[Any, ...], points: np.ndarray, done: Done) -> Any:
    for row, point in enumerate(points):
        value = function(point, *args)
        done[row] = value if isinstance(value, float) else one_number(value)
    return list(done.values())


def all_points(function: Callable[..., Any], args: tuple[Any, ...], points: np.ndarray, done: Done) -> Any:
    return one_for_each_row(function(points, *args), points.shape)


def first_points(function: Callable[..., Any], args: tuple[Any, ...], points: np.ndarray, done: Done) -> Any:
    """`all_points` for a run's first batch, which also makes sure that the function takes points as rows.

    The answer for a square batch has the right shape either way. So the function is first given no points, which spends
    no evaluation and no random number. If that settles nothing, it gets the batch in two parts that are not square.
    """
    count, dimension = points.shape
    try:
        if count == dimension > 1 and not _gives_nothing_for_no_rows(function, args, points):
            return np.concatenate([all_points(function, args, part, done) for part in (points[:-1], points[-1:])])
        return all_points(function, args, points, done)
    except (IndexError, ValueError) as error:
        if not isinstance(error, InputError):
            error.add_note(f"With vectorized=True, {ROWS_NOT_COLUMNS}, and the number of rows varies.")
        raise


def _gives_nothing_for_no_rows(function: Callable[..., Any], args: tuple[Any, ...], points: np.ndarray) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            return np.shape(function(points[:0], *args)) in ((0,), (0, 1))
    except Exception:
        return False


def one_number(value: Any) -> float:
    if isinstance(value, float):
        return value
    try:
        return float(_unmasked(value).item())
    except (TypeError, ValueError):
        raise InputError(f"the objective returned {value!r}; allowed: one real number") from None


def one_for_each_row(returned: Any, shape: tuple[int, ...]) -> np.ndarray:
    (count, dimension), values = shape, _unmasked(returned)
    fits = values.size == 1 if count == 1 else values.shape in ((count,), (count, 1))
    if not fits or values.dtype.kind not in "fiub":
        hint = f" ({ROWS_NOT_COLUMNS})" if not fits and values.size == dimension else ""
        raise InputError(
            f"the vectorized objective returned {values.dtype} of shape {values.shape} for points of shape {shape}; "
            f"allowed: one real number for each row{hint}"
        )
    return values.ravel()


def as_array(given: Any) -> np.ndarray:
    """Rows of unequal lengths give an array that holds no numbers, so that one check of the type refuses both."""
    try:
        return _unmasked(given)
    except ValueError:
        return np.array(None)


def _unmasked(returned: Any) -> np.ndarray:
    """An array with NaN for each masked value. `np.asarray` would take whatever lies under the mask."""
    if isinstance(returned, list | tuple):
        return np.asarray([item if isinstance(item, float) else _unmasked(item) for item in returned])
    mask = np.ma.getmask(returned)
    return np.asarray(returned) if mask is np.ma.nomask else np.where(mask, np.nan, np.asarray(returned))

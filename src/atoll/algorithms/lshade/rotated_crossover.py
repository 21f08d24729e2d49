"""Binomial crossover along the principal axes of the members that are nearest to the best one."""

from typing import NamedTuple

import numpy as np

from atoll.parts import (
    Population,
    Run,
    add_outer,
    best_of,
    binomial,
    combine_rows,
    compiled,
    copy_row,
    find_axes,
    inlined,
    kernel,
    mutate,
    new_population,
    select_best,
)


class Basis(NamedTuple):
    axes: np.ndarray
    transposed: np.ndarray
    """Of the axes."""
    covariance: np.ndarray
    variances: np.ndarray
    distances: np.ndarray
    nearest: np.ndarray
    zero: np.ndarray
    centre: np.ndarray
    scratch: np.ndarray


@compiled
def new_basis(run: Run, size: int) -> Basis:
    n, rows = run.dimension, new_population(run, 3).points
    return Basis(
        axes=new_population(run, n).points,
        transposed=new_population(run, n).points,
        covariance=new_population(run, n).points,
        variances=np.zeros(n),
        distances=np.zeros(size),
        nearest=np.zeros(size, np.int64),
        zero=rows[0],
        centre=rows[1],
        scratch=rows[2],
    )


@kernel
def fit_basis(run: Run, basis: Basis, population: Population, size: int, neighbours: int) -> bool:
    """False if their spread overflows, so that there are no axes."""
    n, x, zero, centre, offset = run.dimension, population.points, basis.zero, basis.centre, basis.scratch
    best = x[best_of(population.values, 0, size)]
    for i in range(size):
        member, distance = x[i], 0.0
        for j in range(n):
            distance += (member[j] - best[j]) * (member[j] - best[j])
        basis.distances[i] = distance
    select_best(basis.distances, size, neighbours, basis.nearest)
    # Measured from the best member, so that equal members give exactly 0.
    copy_row(centre, zero)
    for k in range(neighbours):
        mutate(centre, centre, (1.0 / neighbours, x[basis.nearest[k]], best))
    for i in range(n):
        for j in range(n):
            basis.covariance[i, j] = 0.0
    for k in range(neighbours):
        mutate(offset, zero, (1.0, x[basis.nearest[k]], best), (1.0, zero, centre))
        add_outer(basis.covariance, 1.0, offset)
    found = find_axes(basis.covariance, basis.axes, basis.variances)
    for i in range(n):
        for j in range(n):
            basis.transposed[j, i] = basis.axes[i, j]
    return found


@inlined
def cross_along_axes(run: Run, basis: Basis, trial: np.ndarray, parent: np.ndarray, cr: float) -> None:
    """The mutant in `trial` becomes the trial: of its step from the parent, it keeps the part along some axes."""
    along, zero = basis.scratch, basis.zero
    mutate(trial, zero, (1.0, trial, parent))
    combine_rows(along, trial, basis.transposed, run.dimension)
    binomial(run, along, zero, cr)
    combine_rows(trial, along, basis.axes, run.dimension)
    mutate(trial, parent, (1.0, trial, zero))

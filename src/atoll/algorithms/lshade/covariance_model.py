"""The CMA-ES inside LSHADE-SPACMA (Hansen 2016). It learns from the population, rather than from its own samples."""

import math
from typing import NamedTuple

import numpy as np

from atoll.parts import (
    Population,
    Run,
    add_outer,
    combine_rows,
    compiled,
    exp,
    find_axes,
    inlined,
    kernel,
    log,
    new_population,
    normal,
    power,
    start_bounds,
    uniform,
)


class Rates(NamedTuple):
    """c_c, c_σ, c_1, c_μ and d_σ. They stay as they are for the first population."""

    path: float
    step_path: float
    rank_one: float
    rank_mu: float
    damping: float


class Model(NamedTuple):
    """A normal distribution. All but its mean is measured in `unit`s, in which every box is 200 wide, as CEC's is."""

    rates: Rates
    unit: np.ndarray
    mean: np.ndarray
    sigma: np.ndarray
    """One number, the step size."""
    covariance: np.ndarray
    axes: np.ndarray
    deviations: np.ndarray
    path: np.ndarray
    step_path: np.ndarray
    logs: np.ndarray
    """logs[k] is log(k + 1)."""
    weights: np.ndarray
    steps: np.ndarray
    scratch: np.ndarray


@kernel
def set_weights(weights: np.ndarray, logs: np.ndarray, size: int) -> float:
    """Weigh the better half of the population by rank, and return μ_eff."""
    ceiling, total, squares = log(0.5 * size + 0.5), 0.0, 0.0
    for rank in range(size // 2):
        total += ceiling - logs[rank]
    for rank in range(size // 2):
        weights[rank] = (ceiling - logs[rank]) / total
        squares += weights[rank] * weights[rank]
    return 1.0 / squares


@inlined
def learning_rates(n: int, mass: float) -> Rates:
    step_path, rank_one = (mass + 2.0) / (n + mass + 5.0), 2.0 / ((n + 1.3) * (n + 1.3) + mass)
    return Rates(
        path=(4.0 + mass / n) / (n + 4.0 + 2.0 * mass / n),
        step_path=step_path,
        rank_one=rank_one,
        rank_mu=min(1.0 - rank_one, 2.0 * (mass - 2.0 + 1.0 / mass) / ((n + 2.0) * (n + 2.0) + mass)),
        damping=1.0 + 2.0 * max(0.0, math.sqrt((mass - 1.0) / (n + 1.0)) - 1.0) + step_path,
    )


@compiled
def new_model(run: Run, size: int) -> Model:
    """It starts with a step size of 0.5 units, within a unit of the centre of the box."""
    n, rows, logs, weights = run.dimension, new_population(run, 4).points, np.zeros(size // 2), np.zeros(size // 2)
    for rank in range(size // 2):
        logs[rank] = log(rank + 1.0)
    model = Model(
        rates=learning_rates(n, set_weights(weights, logs, size)),
        unit=np.zeros(n),
        mean=rows[0],
        sigma=np.full(1, 0.5),
        covariance=new_population(run, n).points,
        axes=new_population(run, n).points,
        deviations=np.full(n, 1.0),
        path=rows[1],
        step_path=rows[2],
        logs=logs,
        weights=weights,
        steps=new_population(run, size // 2).points,
        scratch=rows[3],
    )
    for j in range(n):
        low, high = start_bounds(run, j)
        model.unit[j] = (high - low) / 200.0 if high > low else 1.0
        model.mean[j] = 0.5 * low + 0.5 * high + model.unit[j] * uniform(run)
        model.covariance[j, j] = model.axes[j, j] = 1.0
    return model


@kernel
def sample_model(run: Run, model: Model, point: np.ndarray) -> None:
    for k in range(run.dimension):
        model.scratch[k] = model.deviations[k] * normal(run)
    combine_rows(point, model.scratch, model.axes, run.dimension)
    sigma = model.sigma[0]
    for j in range(run.dimension):
        point[j] = model.mean[j] + sigma * model.unit[j] * point[j]


@kernel
def update_model(run: Run, model: Model, population: Population, order: np.ndarray, size: int) -> None:
    """One step of CMA-ES towards the better half of the members, whom `order` lists best first."""
    n, parents, rates, sigma, shift = run.dimension, size // 2, model.rates, model.sigma[0], model.scratch
    mass = set_weights(model.weights, model.logs, size)
    for rank in range(parents):
        member, step = population.points[order[rank]], model.steps[rank]
        for j in range(n):
            step[j] = (member[j] - model.mean[j]) / model.unit[j]
    combine_rows(shift, model.weights, model.steps, parents)
    for j in range(n):
        model.mean[j] += model.unit[j] * shift[j]
        shift[j] /= sigma
    squared_length = extend_step_path(model, shift, mass, n)
    # The path stalls while the step size is catching up.
    expected = n * (1.0 - power(1.0 - rates.step_path, 2.0 * run.spent / size))
    stalls = 0.0 if squared_length < expected * (2.0 + 4.0 / (n + 1)) else 1.0
    renewed = rates.path * (2.0 - rates.path)
    pull, kept = (
        (1.0 - stalls) * math.sqrt(renewed * mass),
        1.0 - rates.rank_one * (1.0 - stalls * renewed) - rates.rank_mu,
    )
    for i in range(n):
        model.path[i] = (1.0 - rates.path) * model.path[i] + pull * shift[i]
        for j in range(n):
            model.covariance[i, j] *= kept
    add_outer(model.covariance, rates.rank_one, model.path)
    for rank in range(parents):
        add_outer(model.covariance, rates.rank_mu * model.weights[rank] / sigma / sigma, model.steps[rank])
    typical_length = math.sqrt(n) * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n))
    model.sigma[0] *= exp(rates.step_path / rates.damping * (math.sqrt(squared_length) / typical_length - 1.0))


@inlined
def extend_step_path(model: Model, shift: np.ndarray, mass: float, n: int) -> float:
    """Add the mean's shift, with every axis scaled to the same spread, and return the path's squared length."""
    rate, path, squared_length = model.rates.step_path, model.step_path, 0.0
    for j in range(n):
        path[j] *= 1.0 - rate
    for k in range(n):
        axis, along = model.axes[k], 0.0
        for j in range(n):
            along += axis[j] * shift[j]
        along *= math.sqrt(rate * (2.0 - rate) * mass) / model.deviations[k]
        for j in range(n):
            path[j] += along * axis[j]
    for j in range(n):
        squared_length += path[j] * path[j]
    return squared_length


@kernel
def renew_axes(model: Model) -> bool:
    """False if the covariance is no longer finite and positive definite."""
    if not find_axes(model.covariance, model.axes, model.deviations):
        return False
    for k in range(model.deviations.size):
        if model.deviations[k] <= 0.0:
            return False
        model.deviations[k] = math.sqrt(model.deviations[k])
    return True

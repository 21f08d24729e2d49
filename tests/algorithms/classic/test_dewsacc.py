"""DEwSAcc a generation at a time, against its paper's equations in plain numpy, and against its authors' results."""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from compiled import new_settings, new_state
from scipy import stats
from watching import sphere

import atoll
from atoll.algorithms.classic.dewsacc import CR, PERIOD, RATE, STARTS, F, generation, new_habits
from atoll.objectives.functions import own_problem
from atoll.operators.population import new_population, random_population


def flat(points):
    return np.zeros(len(points))


class Search:
    def __init__(self, dimension, size, objective=flat, initial_period="random", **parameters):
        self.state = new_state(own_problem(objective, np.array([(-1.0, 1.0)] * dimension), vectorized=True))
        run, self.settings = self.state.run, new_settings("dewsacc", population=size, **parameters)
        self.population, self.trials = random_population(run, size), new_population(run, size)
        self.habits = new_habits(run, size, STARTS.index(initial_period))
        self.controls = self.habits.controls[:, :4]

    def advance(self):
        """The generation's parents and trials."""
        parents, dimension = self.population.points.copy(), self.state.problem.dimension
        generation(self.state.run, self.settings, self.population, self.trials, self.habits)
        return parents[:, :dimension], self.trials.points[:, :dimension].copy()

    def changed(self):
        return np.not_equal(*self.advance())


def test_controls_start_anywhere_within_their_limits():
    for column, (low, high) in zip(Search(10, 500).controls.T, [(0, 1), (0.1, 1), (0.1, 1), (1, 100)], strict=True):
        assert stats.kstest(column, "uniform", (low, high - low)).pvalue > 0.001
    assert (Search(10, 5, initial_period="one").controls[:, PERIOD] == 1).all()


def test_the_three_mutations_take_their_shares():
    search, used = Search(11, 4, learning_factor=0, repair="clip"), Counter()
    search.controls[:] = 0.3, 1, 1, 1
    # The best member cannot be its own donor, so its trials tell best/1 from rand/1.
    search.population.values[0] = -1
    for _ in range(400):
        (best, *others), (trial, *_) = search.advance()
        used.update(
            {
                name
                for a, b, c in permutations(others)
                for name, mutant in enumerate((a + 0.3 * (b - c), a + 0.65 * (b + c - 2 * a), best + 0.3 * (a - b)))
                if abs(mutant.clip(-1, 1) - trial).max() < 1e-12
            }
        )
    assert stats.chisquare([used[0], used[1], used[2]], [200, 160, 40]).pvalue > 0.001


def test_a_subset_has_its_rate_and_lasts_its_period():
    search = Search(70, 50, learning_factor=0)
    search.controls[:] = 0.5, 1, 0.3, 3
    subsets = np.array([search.changed() for _ in range(7)])
    assert (subsets[1:] == subsets[:-1]).all(axis=(1, 2)).tolist() == [True, True, False, True, True, False]
    assert stats.binomtest(subsets[0].sum(), subsets[0].size, 0.3).pvalue > 0.001


def test_crossover_acts_within_the_subset():
    search = Search(70, 200, learning_factor=0)
    search.controls[:, CR], search.controls[:, RATE] = 0.4, 0.5
    changed = search.changed()
    assert stats.binomtest(changed.sum(), changed.size, 0.5 * (0.4 + 0.6 / 70)).pvalue > 0.001


def test_controls_take_log_normal_steps_that_only_better_trials_pass_on():
    search = Search(16, 400, sphere, learning_factor=0.4)
    search.controls[:] = start = 0.5, 0.5, 0.5, 10
    x, trials = search.advance()
    stepped, won = search.habits.trial_controls[:, :4], sphere(trials) < sphere(x)
    assert stats.kstest(np.log(stepped / start).ravel(), "norm", (0, 0.1)).pvalue > 0.001
    np.testing.assert_array_equal(search.controls, np.where(won[:, None], stepped, start))
    np.testing.assert_array_equal(search.population.points[:, :16], np.where(won[:, None], trials, x))


def test_steps_stop_at_the_limits():
    search = Search(16, 400, learning_factor=10)
    search.advance()
    stepped = search.habits.trial_controls
    assert stepped[:, [F, CR, RATE, PERIOD]].max(axis=0).tolist() == [1, 1, 1, 100]
    assert stepped[:, [CR, RATE, PERIOD]].min(axis=0).tolist() == [1 / 16, 1 / 16, 1]


@pytest.mark.parametrize(("algorithm", "is_within"), [("dewsacc", True), ("de", False)])
def test_rastrigin_ends_within_its_authors_range(algorithm, is_within):
    """Zamuda et al. (2008), Table I: the worst of 25 runs on F4 ends at 35.818."""
    problem = atoll.problem("cec2008", 4, dimension=100)
    error = atoll.minimize(problem, algorithm=algorithm, budget=500_000, seed=1).fun - problem.optimum_value
    assert (error <= 35.818) == is_within

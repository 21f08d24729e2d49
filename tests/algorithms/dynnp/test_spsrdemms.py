"""SPSRDEMMS and its ancestors, judged from the points that they evaluate."""

from itertools import groupby

import numpy as np
import pytest
from compiled import new_state

import atoll
from atoll.basics.errors import InputError
from atoll.engine.lookahead import lookahead_for
from atoll.engine.search import search
from atoll.objectives.functions import own_problem
from atoll.registry import find_algorithm

LOW, HIGH = -5.0, 5.0


def bowl(points):
    """Its minimum lies near the lower bounds, where the distance ratio d is sensitive."""
    return ((points + 4) ** 2).sum(axis=1)


def batches_of(name, budget, dimension=10, objective=bowl, **parameters):
    batches = []

    def recorded(points):
        batches.append(points.copy())
        return objective(points)

    box = [(LOW, HIGH)] * dimension
    atoll.minimize(recorded, box, algorithm=name, vectorized=True, budget=budget, seed=1, **parameters)
    return batches


def stages(sizes):
    return [(size, len(list(generations))) for size, generations in groupby(sizes)]


def test_spsrdemms_halves_at_the_published_generations():
    """Section IV-A: at D = 10 the count of generations, from 0, passes 250, 500 and 1000."""
    main_parts = [len(batch) for batch in batches_of("spsrdemms", 100_000, 2)[1:-7] if len(batch) > 1]
    assert [size + 6 for size, _ in stages(main_parts)] == [100, 50, 25, 13]
    assert np.cumsum([count for _, count in stages(main_parts)])[:3].tolist() == [251, 501, 1001]


@pytest.mark.parametrize("name", ["dynnp-de", "jde-mms"])
def test_the_ancestors_spend_a_quarter_of_the_budget_at_each_size(name):
    assert stages(map(len, batches_of(name, 4800))) == [(100, 12), (50, 24), (25, 48), (12, 100)]


@pytest.mark.parametrize(
    ("parameters", "sizes"),
    [({"stages": 2}, [100, 50]), ({"min_population": 25}, [100, 50, 25]), ({"stages": 1}, [100])],
)
def test_halving_ends_at_either_limit(parameters, sizes):
    assert [size for size, _ in stages(map(len, batches_of("dynnp-de", 4800, **parameters)))] == sizes


def mutates(trial, parent, bases, points, target):
    """Whether the trial's new genes are base + F (a - b), for distinct members a and b other than the target."""
    genes = (trial != parent) & (trial > LOW) & (trial < HIGH)
    if genes.sum() < 3:
        return None
    donors = np.delete(points[:, genes], target, axis=0)
    differences = (donors[:, None] - donors)[~np.eye(len(donors), dtype=bool)]
    steps = (trial - np.atleast_2d(bases))[:, None, genes]
    f = ((steps * differences).sum(axis=2) / np.maximum((differences**2).sum(axis=1), 1e-300)).clip(0.1, 1)
    return bool((np.abs(steps - f[..., None] * differences).max(axis=2) < 1e-12).any())


class Replay:
    """Section III in plain numpy. It is fed the trials, and notes whether each comes from the base that it should."""

    def __init__(self, points, best_members, threshold, leaders):
        self.points, self.best_members, self.threshold, self.rule = points, best_members, threshold, leaders
        self.main, self.leader = self.best(points), self.best(points[-best_members:])
        self.exchanged = self.leader
        self.explained, self.migrations = [], {"out": 0, "back": 0, "held back": 0}

    @staticmethod
    def best(points):
        """The first of equals."""
        points = np.array(points)
        return points[bowl(points).argmin()]

    @staticmethod
    def better(point, other):
        return bowl(point[None]) < bowl(other[None])

    def halve(self):
        half = (len(self.points) + 1) // 2
        self.points = np.array([self.best(self.points[i::half]) for i in range(half)])

    def judge(self, trials, i, bases, leader):
        self.explained.append(mutates(trials[i], self.points[i], bases, self.points, i))
        return self.best([leader, trials[i]]) if self.better(trials[i], self.points[i]) else leader

    def generation(self, trials):
        split = len(trials) - self.best_members
        if self.rule == "members":
            self.main, self.leader = self.best(self.points[:split]), self.best(self.points[split:])
        for i in range(split):
            self.main = self.judge(trials, i, np.delete(self.points, i, axis=0), self.main)
        if self.better(self.main, self.leader):
            self.leader = self.exchanged = self.main
            self.migrations["out"] += 1
            if self.rule == "members":
                self.points[split + bowl(self.points[split:]).argmin()] = self.main
        for i in range(split, len(trials)):
            self.leader = self.judge(trials, i, self.leader, self.leader)
        self.points = np.where((bowl(trials) < bowl(self.points))[:, None], trials, self.points)
        if self.better(self.leader, self.main):
            self.migrate_back(split)

    def migrate_back(self, split):
        inside = self.exchanged > LOW
        ratio = ((self.leader - LOW)[inside] / (self.exchanged - LOW)[inside]).sum() / len(inside)
        is_far = abs(ratio - 1) > self.threshold
        self.migrations["back" if is_far else "held back"] += 1
        if is_far:
            self.points[bowl(self.points[:split]).argmin()] = self.exchanged = self.leader


@pytest.mark.parametrize("leaders", ["copies", "members"])
def test_every_trial_follows_from_a_plain_replay(leaders):
    settings = {"population": 13, "stages": 2, "min_population": 7, "best_members": 3, "migration_threshold": 0.05}
    first, *batches = batches_of("spsrdemms", 780, leaders=leaders, **settings)
    replay, trials = Replay(first, 3, 0.05, leaders), np.concatenate(batches)
    for generation in range(80):
        if generation == 31:
            replay.halve()
        current, trials = np.split(trials, [len(replay.points)])
        replay.generation(current)
    assert False not in replay.explained
    assert replay.explained.count(True) > 400
    assert min(replay.migrations.values()) >= 2


@pytest.mark.parametrize(("name", "size", "share"), [("jde-mms", 99, 0.25), ("jde-mms", 100, 0), ("dynnp-de", 99, 0)])
def test_best_1_is_used_one_time_in_four_under_100_members(name, size, share):
    points, *batches = batches_of(name, 5 * size, 12, lambda x: np.zeros(len(x)), population=size, stages=1)
    # On a flat objective no trial wins, so the first point stays the best.
    verdicts = [mutates(batch[i], points[i], points[0], points, i) for batch in batches for i in range(size)]
    observed = verdicts.count(True) / (len(verdicts) - verdicts.count(None))
    # rand/1 draws the best member as its base about once in a hundred times.
    assert observed == pytest.approx(share + 0.01, abs=0.06 if share else 0.02)


@pytest.mark.parametrize(("name", "share"), [("spsrdemms", 1 / 3), ("dynnp-de", 0)])
def test_without_a_forced_gene_a_trial_can_copy_its_parent(name, share):
    """With CR uniform, both of two genes stay with probability 1/3."""
    points, trials, *_ = batches_of(name, 4000, 2, population=2000)
    assert (trials == points[: len(trials)]).all(axis=1).mean() == pytest.approx(share, rel=0.1)


@pytest.mark.parametrize(
    ("parameters", "target"),
    [({}, None), ({"best_members": 9, "repair": "redraw"}, None), ({"population": 20}, -270.0)],
)
def test_looking_ahead_changes_nothing(parameters, target):
    """A benchmark is previewed; the same function behind a Python call is not."""
    problem = atoll.problem("cec2013", 12, 10)
    hidden = own_problem(problem, problem.bounds, vectorized=True)
    assert [lookahead_for(new_state(each).run).span for each in (problem, hidden)] == [8, 1]
    algorithm, options = find_algorithm("spsrdemms"), {"budget": 8003, "key": 1, "checkpoints": range(1, 8004)}
    previewed, plain = (
        search(algorithm, algorithm.resolve(parameters), each, target=target, **options) for each in (problem, hidden)
    )
    assert previewed.x.tolist() == plain.x.tolist()
    assert previewed.curve.tolist() == plain.curve.tolist()
    assert previewed.nfev == plain.nfev
    assert (plain.nfev == 8003) == (target is None)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"best_members": 10}, "best_members is 10; allowed: less than min_population, which is 10"),
        ({"population": 6}, "best_members is 6; allowed: less than population, which is 6"),
    ],
)
def test_the_main_part_cannot_be_empty(parameters, message):
    with pytest.raises(InputError, match=message):
        find_algorithm("spsrdemms").resolve(parameters)

"""gPVajDE's mechanisms, a generation at a time."""

import numpy as np
import pytest
from compiled import new_settings, new_state

import atoll
from atoll.algorithms.gpvajde.agents import new_archipelago
from atoll.algorithms.gpvajde.aging import lifetime_of, spread_of
from atoll.algorithms.gpvajde.decisions import births_allowed, reference_size
from atoll.algorithms.gpvajde.gpvajde import ALGORITHM, TRACES, generation
from atoll.algorithms.gpvajde.neighbourhood import COMPLETE, GRID, RING, three_neighbours
from atoll.basics.errors import InputError
from atoll.engine.search import search
from atoll.objectives.functions import own_problem

IMMORTAL = {"min_lifetime": 10**6, "max_lifetime": 10**6}


class World:
    def __init__(self, objective=None, size=30, budget=10**6, **parameters):
        problem = objective and own_problem(objective, np.array([(-1.0, 1.0)] * 10), vectorized=True)
        self.state, self.settings = new_state(problem, budget), new_settings("gpvajde", **parameters)
        self.run = self.state.run
        self.world = new_archipelago(
            self.run, self.settings["islands"], size, self.settings["max_population"], 0.5, 0.9
        )

    def advance(self):
        generation(self.run, self.settings, self.world)

    @property
    def sizes(self):
        return self.world.islands["size"].copy()

    def island(self, k, column):
        start, size = self.world.islands[["start", "size"]][k]
        return column[start : start + size].copy()

    def points(self, k):
        return {point.tobytes() for point in self.island(k, self.world.members.points)}

    def forbid_births(self):
        self.world.islands["successes"] = 10**6


def trials_always_fail():
    """The founders get random values; every later point is worse."""
    levels = iter([0.0])
    return lambda points: points[:, 0] + next(levels, 10.0)


def test_lifetimes_follow_equation_7_mirrored():
    values = np.array([1.0, 2.0, 4.0, 4.0, 9.0, np.inf])
    spread = spread_of(values, 0, 6)
    expected = np.interp(values, [1, 4, 9], [24, 12.5, 1])
    assert [lifetime_of(value, spread, 1, 24) for value in values] == pytest.approx(expected)
    assert lifetime_of(0.1, spread_of(np.full(30, 0.1), 0, 30), 1, 24) == 12.5


def test_members_die_when_their_age_passes_their_lifetime_but_not_below_the_minimum():
    world = World(trials_always_fail(), size=60, islands=1, max_lifetime=12)
    values = world.island(0, world.world.members.values)
    lifetimes = np.interp(values, [values.min(), values.mean(), values.max()], [12, 6.5, 1])
    for age in range(1, 16):
        world.forbid_births()
        world.advance()
        assert world.sizes[0] == max((lifetimes >= age).sum(), 10)
        if world.sizes[0] > 10:
            assert sorted(world.island(0, world.world.members.values)) == sorted(values[lifetimes >= age])


@pytest.mark.parametrize(("inherit_age", "trial_value", "age"), [(False, -1.0, 0), (True, -1.0, 1), (False, 0.0, 1)])
def test_only_a_strictly_better_clone_is_newborn(inherit_age, trial_value, age):
    levels = iter([0.0, trial_value])
    world = World(lambda points: np.full(len(points), next(levels)), islands=1, inherit_age=inherit_age)
    before = world.points(0)
    world.forbid_births()
    world.advance()
    assert world.island(0, world.world.traits["age"]).tolist() == [age] * 30
    assert not before & world.points(0)


def test_offspring_live_beside_their_parents():
    world = World(trials_always_fail(), islands=1, size_control="lsr", max_population=45, **IMMORTAL)
    parents = world.points(0)
    world.advance()
    assert world.sizes[0] == 45
    assert parents < world.points(0)


def test_births_follow_equations_8_to_10():
    state, settings = new_state(budget=1000), new_settings("gpvajde", max_population=110)
    state.run.spent = 750
    assert reference_size(state.run, settings) == 35
    assert {births_allowed(state.run, settings, 30, 14) for _ in range(300)} == set(range(1, 11))
    assert births_allowed(state.run, settings, 30, 15) == births_allowed(state.run, settings, 35, 0) == 0


def test_lsr_drops_the_worst_and_holds_the_line():
    world = World(
        trials_always_fail(), size=40, budget=3000, islands=1, size_control="lsr", max_population=40, **IMMORTAL
    )
    values = np.sort(world.island(0, world.world.members.values))
    while not world.run.stopped:
        line = reference_size(world.run, world.settings)
        world.advance()
        assert np.sort(world.island(0, world.world.members.values)).tolist() == values[:line].tolist()
    assert world.sizes[0] == 10


def test_migration_conserves_individuals_and_moves_good_ones_to_neighbours():
    world = World(trials_always_fail(), islands=5, migration_probability=0.3, max_population=36, **IMMORTAL)
    steps = set()
    for _ in range(30):
        before = [world.points(k) for k in range(5)]
        averages = [world.island(k, world.world.members.values).mean() for k in range(5)]
        world.forbid_births()
        world.advance()
        after = [world.points(k) for k in range(5)]
        assert set.union(*after) == set.union(*before)
        assert world.sizes.sum() == 150
        assert 10 <= world.sizes.min() <= world.sizes.max() <= 36
        for source, destination in np.argwhere(~np.eye(5, dtype=bool)):
            for point in before[source] & after[destination]:
                assert np.frombuffer(point)[0] <= averages[source] + 1e-12
                steps.add((destination - source) % 5)
    assert steps == {1, 4}


def test_a_collapsed_island_has_one_member_reborn():
    world = World(lambda points: points[:, 0], islands=1, **IMMORTAL)
    world.world.members.points[:30], world.world.members.values[:30] = world.world.members.points[0], -2.0
    world.forbid_births()
    world.advance()
    assert len(world.points(0)) == 2
    assert sorted(world.island(0, world.world.traits["age"])) == [0] + [1] * 29


@pytest.mark.parametrize("size_control", ["nlsr", "lsr"])
def test_islands_stay_within_their_limits_and_values_stay_with_their_points(size_control):
    options = {"islands": 3, "migration_probability": 0.2, "max_population": 25, "max_lifetime": 5}
    world = World(size=17, budget=8000, size_control=size_control, **options)
    while world.run.spent < 7900:
        world.advance()
        assert 10 <= world.sizes.min() <= world.sizes.max() <= 25
        points, values = (world.island(1, column) for column in world.world.members)
        assert world.state.problem(points[:, :10]).tolist() == values.tolist()


@pytest.mark.parametrize(
    ("neighbourhood", "size", "expected"),
    [(RING, 25, {23, 24, 1, 2}), (GRID, 25, {20, 24, 1, 5}), (GRID, 5, {1, 2, 3, 4}), (COMPLETE, 7, {*range(1, 7)})],
)
def test_donors_are_three_distinct_neighbours(neighbourhood, size, expected):
    state = new_state()
    draws = [set(three_neighbours(state.run, neighbourhood, size, 0)) for _ in range(100)]
    assert {len(donors) for donors in draws} == {3}
    assert set.union(*draws) == expected


def test_every_option_changes_the_run():
    options = [
        {},
        {"neighbourhood": "grid"},
        {"neighbourhood": "ring"},
        {"size_control": "lsr"},
        {"lifetime": "every_generation"},
        {"inherit_age": True},
        {"swap_strategies": True},
        {"repair": "clip"},
    ]
    problem = atoll.problem("cec2017", 5, 10)
    results = {atoll.minimize(problem, algorithm="gpvajde", budget=9000, seed=1, **option).fun for option in options}
    assert len(results) == len(options)


def traced(**parameters):
    problem = atoll.problem("cec2017", 5, 10)
    return search(ALGORITHM, ALGORITHM.resolve(parameters), problem, budget=9000, key=1, traces=TRACES).traces


def test_islands_that_divide_one_population_each_get_their_share():
    divided = traced(islands=4, max_population=150, max_population_of="all_islands")
    assert divided.tolist() == traced(islands=4, max_population=37).tolist()
    assert divided["value"][divided["trace"] == TRACES.index("island_size")].max() <= 37


def test_a_population_too_small_to_divide_is_refused():
    with pytest.raises(InputError, match=r"max_population is 89; allowed when 9 islands .* at least 90"):
        traced(islands=9, max_population=89, max_population_of="all_islands")


def test_member_diversity_divides_by_the_members_of_all_islands():
    rows = traced(islands=3)
    total, sizes, each = (
        rows["value"][rows["trace"] == TRACES.index(name)] for name in ("diversity", "island_size", "member_diversity")
    )
    assert np.ptp(sizes) > 50
    np.testing.assert_allclose(each, total / sizes.reshape(-1, 3).sum(axis=1))


def test_the_least_size_is_that_of_all_generations_since_the_last_sample(monkeypatch):
    def sizes(name):
        rows = traced(islands=2, max_population=20, min_population=5, max_lifetime=4)
        rows = rows[(rows["trace"] == TRACES.index(name)) & (rows["series"] == 1)]
        return rows["evaluations"], rows["value"]

    stamps, least = sizes("least_island_size")
    assert (least < sizes("island_size")[1]).sum() > 20
    monkeypatch.setattr("atoll.engine.search.SAMPLES", 9000)
    moments, every = sizes("island_size")
    assert least.tolist() == [part.min() for part in np.split(every, np.searchsorted(moments, stamps[:-1], "right"))]

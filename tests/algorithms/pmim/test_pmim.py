"""PMIM, the island model and the single population, and the bit strings that they evolve."""

from itertools import combinations

import numpy as np
import pytest
from compiled import new_settings, new_state, row
from scipy import stats

import atoll
from atoll.algorithms.pmim.bit_strings import cross_uniformly, decode, encode, flip_bits, genome_width
from atoll.algorithms.pmim.entropy import bit_entropy
from atoll.algorithms.pmim.genetic import breed
from atoll.algorithms.pmim.island_exchange import merge, migrate, new_islands
from atoll.algorithms.pmim.loop import merge_a_pair
from atoll.basics.errors import InputError
from atoll.engine.search import search
from atoll.registry import find_algorithm

MODELS = ["pmim", "island-model", "single-population"]


def sphere(dimension):
    return atoll.problem("yao1999", 1, dimension)


def as_bits(genomes):
    return np.unpackbits(genomes.view(np.uint8), axis=-1)


def encoded(state, settings, points):
    genomes = np.full((len(points), genome_width(state.run, settings["bits"])), np.nan)
    for genome, point in zip(genomes, points, strict=True):
        encode(state.run, settings, genome, row(point, state.run.width))
    return genomes


def decoded(state, settings, genome):
    point = np.empty(state.run.width)
    decode(state.run, settings, point, genome)
    return point[: state.run.dimension]


def plain_entropy(levels, bits):
    codes = levels ^ (levels >> 1)
    ones = (codes[..., None] >> np.arange(bits) & 1).mean(axis=0)
    return stats.entropy([ones, 1 - ones], base=2).mean()


def batches_of(name, dimension=5, **options):
    batches = []

    def recorded(points):
        batches.append(points.copy())
        return (points**2).sum(axis=1)

    atoll.minimize(recorded, [(-100, 100)] * dimension, algorithm=name, vectorized=True, seed=1, **options)
    return batches


def traces_of(name, budget=10**7, **parameters):
    algorithm = find_algorithm(name)
    traces = search(algorithm, algorithm.resolve(parameters), sphere(9), budget=budget, key=1, traces=algorithm.traces)
    return [traces.traces[traces.traces["trace"] == number] for number in range(2)]


def islands_with(values, count):
    """Each member's row holds its value, which shows whether the two move together."""
    world = new_islands(len(values), count, 8)
    world.members.values[:] = values
    world.members.points[:] = world.members.values[:, None]
    return world


def contents(world, count):
    assert (world.members.points == world.members.values[:, None]).all()
    return [sorted(world.members.values[world.edges[k] : world.edges[k + 1]]) for k in range(count)]


@pytest.mark.parametrize("gray", [True, False])
@pytest.mark.parametrize(("bits", "words"), [(1, 8), (10, 88), (21, 168), (32, 256), (52, 504)])
def test_500_variables_are_packed_and_come_back_at_their_nearest_level(bits, words, gray):
    state, settings = new_state(sphere(500)), new_settings("pmim", bits=bits, gray=gray)
    point = np.r_[-100, 100, -101, 1e300, np.random.default_rng(bits).uniform(-100, 100, 496)]
    (genome,) = encoded(state, settings, [point])
    step = 200 / (2**bits - 1)
    nearest = np.rint((point.clip(-100, 100) + 100) / step) * step - 100
    assert len(genome) == words
    np.testing.assert_allclose(decoded(state, settings, genome), nearest, rtol=0, atol=2e-13)


@pytest.mark.parametrize(("gray", "most"), [(True, 1), (False, 6)])
def test_neighbouring_levels_differ_in_one_bit_of_a_gray_code(gray, most):
    state, settings = new_state(sphere(2)), new_settings("pmim", bits=6, gray=gray)
    bits = as_bits(encoded(state, settings, [(x, 0) for x in np.linspace(-100, 100, 64)]))
    distances = (bits[1:] != bits[:-1]).sum(axis=1)
    assert (distances.min(), distances.max()) == (1, most)


@pytest.mark.parametrize("probability", [0.0, 0.01, 0.5])
def test_each_bit_of_a_variable_flips_at_the_rate_and_no_other_does(probability):
    state, settings = new_state(sphere(59)), new_settings("pmim", bits=10, gray=False)
    (in_use,) = as_bits(encoded(state, settings, [np.full(59, 100.0)])).astype(bool)
    genomes = np.zeros((2000, genome_width(state.run, 10)))
    for genome in genomes:
        flip_bits(state.run, genome, 10, np.log1p(-probability))
    flips = as_bits(genomes).sum(axis=0)
    assert in_use.sum() == 590
    assert not flips[~in_use].any()
    for counts, trials in ((flips[in_use], 2000), (flips.sum(), 590 * 2000)):
        low, high = stats.binom.interval(1 - 1e-6, trials, probability)
        assert np.all((low <= counts) & (counts <= high))


def test_crossover_keeps_what_the_parents_share_and_halves_the_rest():
    state = new_state()
    mother, father, child, sibling = np.random.default_rng(1).integers(0, 2**64, (4, 256), np.uint64).view(float)
    for genome in (child, sibling):
        cross_uniformly(state.run, genome, mother, father)
    hers, his, first, second = map(as_bits, (mother, father, child, sibling))
    assert (first == hers)[hers == his].all()
    assert (first == hers)[hers != his].mean() == pytest.approx(0.5, abs=0.02)
    assert (first == second)[hers != his].mean() == pytest.approx(0.5, abs=0.02)


def parents_and_children(size, **parameters):
    state, settings = new_state(sphere(8)), new_settings("pmim", **parameters)
    world = new_islands(size, 1, genome_width(state.run, 32))
    world.members.points[:] = encoded(state, settings, np.random.default_rng(1).uniform(-100, 100, (size, 8)))
    world.members.values[:] = state.problem([decoded(state, settings, genome) for genome in world.members.points])
    parents = world.members.values.copy()
    breed(state.run, settings, world.members, world.spare, np.zeros((size, 8)))
    children = state.problem([decoded(state, settings, genome) for genome in world.members.points])
    assert children.tolist() == world.members.values.tolist()
    assert state.run.spent == size
    return parents, children


def test_the_winner_of_two_ranks_a_third_of_the_way_down():
    parents, children = parents_and_children(2000, crossover_probability=0, mutated_bits=0)
    assert np.isin(children, parents).all()
    assert np.searchsorted(np.sort(parents), children).mean() / 2000 == pytest.approx(1 / 3, abs=0.02)


def test_the_crossover_probability_is_the_share_of_new_children():
    parents, children = parents_and_children(2000, crossover_probability=0.7, mutated_bits=0)
    assert 1 - np.isin(children, parents).mean() == pytest.approx(0.7, abs=0.04)


def test_the_best_member_is_never_lost():
    state, settings = new_state(sphere(8)), new_settings("pmim", mutated_bits=1e9)
    world = new_islands(10, 1, genome_width(state.run, 32))
    world.members.points[:] = encoded(state, settings, np.ones((10, 8)))
    world.members.values[:] = 8.0
    breed(state.run, settings, world.members, world.spare, np.zeros((10, 8)))
    best, second = np.argsort(world.members.values)[:2]
    assert world.members.values[best] == 8.0 < world.members.values[second]
    np.testing.assert_allclose(decoded(state, settings, world.members.points[best]), 1, atol=1e-7)


@pytest.mark.parametrize("size", [1, 2, 125, 255, 256, 600])
def test_entropy_matches_scipy(size):
    state, settings = new_state(sphere(19)), new_settings("pmim", bits=12)
    levels = np.random.default_rng(size).integers(3000, 3300, (size, 19))
    genomes = encoded(state, settings, levels / 4095 * 200 - 100)
    assert bit_entropy(genomes, 19 * 12) == pytest.approx(plain_entropy(levels, 12), abs=1e-14)


@pytest.mark.parametrize(("first", "second"), list(combinations(range(4), 2)))
def test_a_merger_keeps_the_best_of_both_and_leaves_the_others(first, second):
    world = islands_with(np.random.default_rng(1).permutation(23), 4)
    before = contents(world, 4)
    merge(world, 4, first, second, 7)
    others = [k for k in range(4) if k not in (first, second)]
    assert contents(world, 3) == [*(before[k] for k in others), sorted(before[first] + before[second])[:7]]
    assert world.numbers[:3].tolist() == [*others, first]


@pytest.mark.parametrize("migrants", [0, 2, 5])
def test_migrants_replace_the_worst_of_the_next_island(migrants):
    world = islands_with(np.random.default_rng(1).permutation(23), 4)
    before = contents(world, 4)
    migrate(world, 4, migrants)
    expected = [sorted(before[k][: len(before[k]) - migrants] + before[k - 1][:migrants]) for k in range(4)]
    assert contents(world, 4) == expected


def merged_pair(state, **parameters):
    """Islands 1 and 3 are the most uniform, but have neither the best nor the worst values."""
    settings = new_settings("pmim", islands=4, population=80, **parameters)
    points = np.random.default_rng(1).uniform(-1, 1, (80, 8)) * np.repeat([90, 1e-3, 1, 1e-5], 20)[:, None]
    world = new_islands(80, 4, 8)
    world.members.points[:] = points if parameters.get("inner") == "de" else encoded(state, settings, points)
    world.members.values[:] = np.repeat([0, 1, 3, 2], 20)
    merge_a_pair(state.run, settings, world, 4)
    return tuple(sorted({0, 1, 2, 3} - set(world.numbers[:2]))), world.edges[3] - world.edges[2]


@pytest.mark.parametrize("inner", ["ga", "de"])
@pytest.mark.parametrize(("survivors", "size"), [("one_island", 20), ("two_thirds", 26)])
def test_the_islands_of_lowest_entropy_merge(inner, survivors, size):
    assert merged_pair(new_state(sphere(8)), inner=inner, survivors=survivors) == ((1, 3), size)


def test_any_pair_merges_at_random():
    state = new_state(sphere(8))
    pairs = [merged_pair(state, pairing="random", inner="de")[0] for _ in range(300)]
    assert stats.chisquare([pairs.count(pair) for pair in combinations(range(4), 2)]).pvalue > 1e-3


@pytest.mark.parametrize(
    ("name", "parameters", "spent"),
    [
        ("island-model", {"generations": 100}, 800_000),
        ("single-population", {"generations": 800}, 800_000),
        ("pmim", {"generations": 100}, 100 * 125 * (8 + 7 + 6 + 5 + 4 + 3 + 2 + 1)),
        ("pmim", {"generations": 1000, "population": 100, "islands": 10, "inner": "de"}, 550_000),
        ("pmim", {"generations": 7, "population": 375, "islands": 3, "survivors": "two_thirds"}, 7 * (375 + 291 + 194)),
        ("single-population", {"generations": 1}, 1000),
    ],
)
def test_a_fixed_number_of_generations_spends_what_counting_says(name, parameters, spent):
    assert atoll.minimize(sphere(2), algorithm=name, budget=10**6, seed=1, **parameters).nfev == spent


def test_the_budget_still_ends_a_fixed_number_of_generations():
    assert atoll.minimize(sphere(2), algorithm="pmim", budget=4321, seed=1, generations=100).nfev == 4321


def test_by_default_each_round_has_an_equal_share_of_the_budget():
    _, sizes = traces_of("pmim", budget=80_000, population=80)
    stamps, islands = np.unique(sizes["evaluations"], return_counts=True)
    clear_of_a_merger = stamps % 10_000 > 160
    assert (islands == 8 - stamps // 10_000)[clear_of_a_merger].all()
    assert (stamps[-1], islands[-1]) == (80_000, 1)


@pytest.mark.parametrize("inner", ["ga", "de"])
def test_the_trace_starts_at_the_entropy_of_the_first_points_and_falls(inner):
    entropy, sizes = traces_of("pmim", budget=16_000, population=40, islands=2, inner=inner, bits=8)
    assert entropy["series"].tolist() == sizes["series"].tolist()
    # A sample of 20 fair coins has an entropy of 0.963 on average.
    np.testing.assert_allclose(entropy["value"][:2], 0.963, atol=0.025)
    assert entropy["value"][-1] < 0.4
    assert entropy["series"][-1] == 0


def test_all_models_start_from_the_points_of_plain_de():
    (plain,) = batches_of("de", budget=1000, population=1000)
    for inner, tolerance in (("de", 0), ("ga", 101 / 2**32)):
        first, *others = (batches_of(name, budget=1000, inner=inner)[0] for name in MODELS)
        assert all(np.array_equal(first, other) for other in others)
        np.testing.assert_allclose(first, plain, rtol=0, atol=tolerance)


def test_the_models_part_only_after_the_first_round():
    options = {"budget": 640, "population": 64, "generations": 5}
    merging, ring, isolated = (
        np.concatenate(batches_of(name, **options, **own))
        for name, own in (("pmim", {}), ("island-model", {}), ("island-model", {"migrants": 0}))
    )
    for one, other in combinations((merging, ring, isolated), 2):
        assert np.array_equal(one[:320], other[:320])
        assert not np.array_equal(one[320:384], other[320:384])


def test_a_single_population_of_de_is_plain_de():
    options = {"budget": 2000, "population": 30, "f": 0.7, "cr": 0.4, "repair": "clip"}
    ours, plain = batches_of("single-population", inner="de", **options), batches_of("de", **options)
    assert np.array_equal(np.concatenate(ours), np.concatenate(plain))


def test_only_the_users_starting_point_lies_between_levels():
    points = np.concatenate(batches_of("pmim", budget=3000, bits=1, x0=[1, 2, 3, 4, 5]))
    assert points[0].tolist() == [1, 2, 3, 4, 5]
    assert set(points[1:].ravel()) == {-100, 100}


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("pmim", {"population": 31}, "population is 31; allowed: at least 32"),
        ("island-model", {"population": 63}, "migrants is 8; allowed: at most 7"),
        ("pmim", {"bits": 53}, "bits is 53"),
        ("single-population", {"islands": 2}, "unknown Single population parameter 'islands'"),
    ],
)
def test_settings_that_cannot_work_are_refused(name, parameters, message):
    with pytest.raises(InputError, match=message):
        atoll.minimize(sphere(2), algorithm=name, **parameters)

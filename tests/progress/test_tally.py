"""The share done and the time left, on made-up calls whose true course is known."""

import heapq

import pytest

from atoll.progress.tally import COMPILING, Tally, Task


def simulate(tasks, cores, slots, slowdown):
    """Jobs start in order as slots come free. Yields the time and the tally after each has finished."""
    tally, waiting, busy, now = Tally(dict(enumerate(tasks)), cores), list(range(len(tasks))), [], 0.0
    for number in [number for number in waiting if tasks[number].is_submitted]:
        tally.start(number, now)
    while waiting or busy:
        while waiting and len(busy) < slots:
            number = waiting.pop(0)
            if not tasks[number].is_submitted:
                tally.start(number, now)
            heapq.heappush(busy, (now + slowdown * tasks[number].seconds, number))
        now, number = heapq.heappop(busy)
        tally.finish(number, now)
        yield now, tally


def test_the_share_is_of_the_planned_cost_and_not_of_the_jobs():
    tally = Tally(dict(enumerate([Task("a", "runs", 90), *[Task("b", "outputs", 1)] * 10])), 1)
    for number in range(1, 11):
        tally.start(number, 0)
        tally.finish(number, 1)
    assert (tally.share_done(), tally.share_done("a"), tally.share_done("b")) == (0.1, 0, 1)


@pytest.mark.parametrize(("is_submitted", "cores", "slots"), [(False, 1, 1), (False, 8, 8), (True, 2, 10)])
@pytest.mark.parametrize("slowdown", [0.3, 4])
def test_the_time_left_is_near_the_truth_on_a_machine_of_any_speed(is_submitted, cores, slots, slowdown):
    tasks = [Task("a", "runs", 200 + number * 37 % 200, is_submitted) for number in range(200)]
    course = [(now, tally.seconds_left(now)) for now, tally in simulate(tasks, cores, slots, slowdown)]
    end = course[-1][0]
    for now, left in course[50:150]:
        assert left == pytest.approx(end - now, rel=0.15)
    assert course[-1][1] == 0


def test_one_long_job_is_not_spread_over_the_idle_cores():
    tally = Tally({0: Task("a", "runs", 10), 1: Task("a", "runs", 1000)}, 8)
    tally.start(0, 0)
    tally.start(1, 0)
    tally.finish(0, 20)
    assert tally.seconds_left(20) == 1980


def test_an_objective_that_is_slower_than_planned_does_not_slow_the_figures():
    tally = Tally(dict(enumerate([Task("a", "figure", 4), Task("a", "own", 1)] * 2)), 1)
    for number, start, end in ((0, 0, 4), (1, 4, 104)):
        tally.start(number, start)
        tally.finish(number, end)
    assert tally.seconds_left(104) == 104


def test_compiling_says_nothing_about_the_pace():
    tally = Tally({0: Task("a", COMPILING, 5), 1: Task("a", "runs", 100)}, 1)
    tally.start(0, 0)
    assert tally.is_compiling
    tally.finish(0, 500)
    assert tally.seconds_left(500) is None


def test_the_stored_runs_of_an_unfinished_or_failed_job_count():
    tally = Tally({0: Task("a", "runs", 100, stored_share=lambda: 0.25)}, 1)
    tally.start(0, 0)
    tally.look_at_store(60)
    assert (tally.share_done(), tally.seconds_left(70)) == (0.25, 170)
    tally.fail(0, 80)
    assert (tally.share_done(), tally.failed) == (0.25, {0})
    tally.start(0, 90)
    tally.finish(0, 270)
    assert (tally.share_done(), tally.failed) == (1, set())

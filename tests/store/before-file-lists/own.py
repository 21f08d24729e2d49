import helper


def bowl(x):
    import late

    return float(helper.SCALE * late.FACTOR * (x @ x))


def sample(problem, rng):
    while True:
        problem(rng.uniform(*problem.bounds.T))


sample.traces = ["step"]

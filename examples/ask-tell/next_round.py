"""Drive a search whose values come from elsewhere, such as a queue of cluster jobs or a laboratory.

Each call of this script takes in the last round's values and writes the next round's points. Give it a value for each
point, one to a line and in the same order, with nan for a point that failed. The journal keeps all else.
"""

from pathlib import Path

import numpy as np

import atoll

optimizer = atoll.Optimizer([(-5, 5)] * 3, algorithm="de", population=10, budget=30, seed=1, journal="run.journal")

while not optimizer.done:
    points = optimizer.ask()
    # Named after its first evaluation, a round's file cannot be mistaken for another's.
    name = f"round-{optimizer.result.nfev + 1 if optimizer.result else 1}"
    if not Path(f"{name}-values.csv").exists():
        np.savetxt(f"{name}-points.csv", points, delimiter=",")
        print(f"Evaluate the {len(points)} points in {name}-points.csv, and save their values as {name}-values.csv.")
        break
    optimizer.tell(np.loadtxt(f"{name}-values.csv"))
else:
    print(f"The best value is {optimizer.result.fun}, at {optimizer.result.x}.")

from pathlib import Path

import numba

SHIFT = float(Path(__file__).with_name("shift.txt").read_text())


@numba.njit(cache=True)
def frozen(x):
    return (x[0] - SHIFT) ** 2

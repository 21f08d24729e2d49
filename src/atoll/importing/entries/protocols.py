"""When each CEC competition records a run's error. The number of rows in a file shows which one it follows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from atoll.basics import competitions
from atoll.basics.competitions import PER_DIMENSION, POWERS, THOUSANDTHS, Schedule

_TENTHS = tuple(range(1000, 10_001, 1000))
# In ten-thousandths of the budget.
_SHARES = {
    11: (100, *_TENTHS),
    14: (100, 200, 300, 500, *_TENTHS),
    17: (1, 10, 100, 200, 300, 400, 500, *_TENTHS),
}


@dataclass(frozen=True)
class Protocol:
    name: str
    counts: Callable[[int, int], list[int]] = lambda budget, dimension: []
    """The evaluations at each kept row."""
    budgets: Mapping[int, int] | None = None
    """By dimension; None for 10,000 D."""
    kept_rows: tuple[int, ...] = ()
    """Where there are too many to keep them all."""
    dimension: int = 0
    """Where the competition has only one."""
    schedule: Schedule | None = None
    """That of all its rows, where a score reads them."""

    def evaluations(self, dimension: int, budget: int = 0) -> list[int]:
        """Empty if the budget is unknown."""
        budget = budget or (PER_DIMENSION * dimension if self.budgets is None else self.budgets.get(dimension, 0))
        return self.counts(budget, dimension) if budget else []

    @property
    def budget_note(self) -> str:
        if self.budgets is None:
            return "the budget is taken to be 10,000 D"
        return "the budget is taken to be that competition's" if self.budgets else ""


def _by_shares(count: int) -> Callable[[int, int], list[int]]:
    """Rounded up, as a study's own checkpoints are."""
    return lambda budget, _: [-(-budget * share // 10_000) for share in _SHARES[count]]


def _every_ten_d(first: int) -> Protocol:
    rows = tuple(first + share // 10 - 1 for share in _SHARES[14])
    return Protocol("CEC2024 to CEC2026", _by_shares(14), kept_rows=rows, dimension=30, schedule=THOUSANDTHS)


UNKNOWN_PROTOCOL = Protocol("", budgets={})
CEC2022 = Protocol("CEC2021 and CEC2022", POWERS.counts, competitions.CEC2022.budgets, schedule=POWERS)
PROTOCOLS = {
    11: Protocol("CEC2013", _by_shares(11)),
    14: Protocol("CEC2014 to CEC2018", _by_shares(14)),
    16: Protocol("CEC2020", POWERS.counts, competitions.CEC2020.budgets),
    17: Protocol("CEC2015", _by_shares(17)),
    1000: _every_ten_d(0),
    1001: _every_ten_d(1),
}
# The numbers of rows whose last may count each run's evaluations.
WITH_COUNTS = (17, 1001, 1002)
LAYOUTS = frozenset({*PROTOCOLS, *WITH_COUNTS})

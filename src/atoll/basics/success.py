"""When a run on a problem with constraints counts as feasible, and as a success. The numbers are CEC2006's."""

EQUALITY_TOLERANCE = 1e-4
SUCCESS_ERROR = 1e-4
DESIGNS, SUCCESS_SHARE = "designs", 1e-6
"""This suite's best values range from 3e-12 to 6e3, so a success lies within a share of them."""
WITHOUT_FEASIBLE_POINT = "cec2006", "g20"
"""The competition's mean rates leave this problem out."""


def goal_of(suite: str, optimum: float) -> float:
    """A feasible point succeeds if its value is at most this."""
    return optimum + (SUCCESS_SHARE * abs(optimum) if suite == DESIGNS else SUCCESS_ERROR)

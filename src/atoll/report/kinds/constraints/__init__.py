"""What papers report on problems with constraints."""

from atoll.report.catalogue import TABLE, Kind
from atoll.report.options import DIGITS, Option, list_of

_MEASURES = ["feasible_rate", "success_rate", "success_performance", "mean_violation"]

KINDS = {
    "success_table": Kind(
        "CEC2006's measures: the shares of the runs that found a feasible point and that succeeded, the evaluations"
        " that a success costs, and the mean violation. The best of each row is bold.",
        TABLE,
        {"measures": Option("A table for each of these.", list_of({"enum": _MEASURES}), _MEASURES)},
    ),
    "design_table": Kind(
        "The best point that each configuration found in any run, with its value and its violation.",
        TABLE,
        {"digits": DIGITS},
    ),
}

"""Our results and savings beside a publication's."""

from dataclasses import replace

from atoll.report.catalogue import FIGURE, TABLE, Kind
from atoll.report.options import ALPHA, NAME, PUBLISHED_SOURCE, TEXT, Option, by_name, choice, list_of

_MEASURES = ["error", "evaluations", "time"]
_SOURCE = {
    "published_labels": by_name(
        "The published name of each of our configurations, where it differs by more than case.", TEXT, "label"
    ),
    **PUBLISHED_SOURCE,
    "alpha": ALPHA,
}
_COMPARISON = Kind(
    "Our results beside the published ones. A distance is the gap between the two in published standard deviations, and"
    " counts for at most 2. A column matches if its distances average 0.5 or less, and is close up to 1.",
    TABLE,
    {"statistic": choice("What is compared.", "mean", "median"), **_SOURCE},
    needs_published=True,
)
_SAVINGS = Kind(
    "The percentages of a control's final error, evaluations and time that each other configuration saves, beside the"
    " published ones. A saving is consistent if it lies within one percentage point of the published one.",
    FIGURE,
    {
        **_SOURCE,
        "control": Option("The configuration that savings are against; by default the first.", NAME, refers_to="label"),
        "measures": Option("What is saved.", list_of({"enum": _MEASURES}), _MEASURES),
    },
    needs_published=True,
    shows_times=lambda options: "time" in options.get("measures", _MEASURES),
    least_configurations=2,
)
_ROWS = choice("Each function and their average, or the averages alone.", "functions", "averages")

KINDS = {
    "published_comparison": replace(_COMPARISON, suffixes=FIGURE),
    "published_comparison_table": _COMPARISON,
    "published_improvement": _SAVINGS,
    "published_improvement_table": replace(_SAVINGS, suffixes=TABLE, options={**_SAVINGS.options, "rows": _ROWS}),
}

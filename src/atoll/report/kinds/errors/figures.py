"""The figure of the error against the dimension."""

import numpy as np
from matplotlib.ticker import NullLocator

from atoll.report.drawing.fitting import figure
from atoll.report.drawing.lines import (
    draw_line,
    enter_labels,
    fit_values,
    laid_out,
)
from atoll.report.drawing.sheet import Sheet
from atoll.report.view import NothingToShowError


@figure("Scalability")
def scalability(sheet: Sheet, statistic: str, y_scale: str) -> None:
    view = sheet.view
    summary = view.summary[view.summary["dimension"] > 0]
    if summary.empty:
        raise NothingToShowError("These results do not state their dimension.")
    panels = [(view.function_titles[name], rows) for name, rows in summary.groupby("function", observed=True)]
    dimensions, drawn = np.unique(summary["dimension"]), {}
    for axes, rows in laid_out(sheet, [panels]):
        axes.set(xscale="log", xlim=(dimensions[0] / 1.2, dimensions[-1] * 1.2))
        drawn[axes] = [
            draw_line(axes, cell["dimension"].to_numpy(), cell[statistic].to_numpy(), sheet.styles.line(label))
            for label, cell in rows.groupby("label", observed=True)
        ]
        axes.xaxis.set_minor_locator(NullLocator())
        axes.set_xticks(dimensions, _spaced_labels(dimensions, axes.get_position().width))
    fit_values(view, drawn, y_scale)
    enter_labels(sheet, summary)
    names = [view.error_name([rows["function"].iloc[0]]) for _, rows in panels]
    sheet.label_edges("Dimension", [f"{statistic.capitalize()} {name}" for name in names])


def _spaced_labels(dimensions: np.ndarray, width: float) -> list[str]:
    """A tick too near the last labelled one stays blank."""
    inches = np.log(dimensions) / np.log(dimensions[-1] / dimensions[0] * 1.2**2) * width
    labels, free_from = [], -np.inf
    for dimension, centre in zip(dimensions, inches, strict=True):
        half = len(str(dimension)) * 0.033 + 0.015
        labels.append(str(dimension) if centre - half >= free_from else "")
        free_from = centre + half if labels[-1] else free_from
    return labels

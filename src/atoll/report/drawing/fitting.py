"""Draws a figure and saves it. A given width is met by drawing again, with stretched panels or fewer columns."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import matplotlib.style

from atoll.analysis.evidence import Evidence
from atoll.basics.errors import InputError
from atoll.report.drawing.files import save
from atoll.report.drawing.fonts import font_families
from atoll.report.drawing.lettering import TEXT_SIZE
from atoll.report.drawing.sheet import MATPLOTLIB_SETTINGS, TIGHT_EDGE, Fit, Sheet
from atoll.report.view import NothingToShowError, View

# A figure of a given width fills it, but for its edge and at most this slack.
_SLACK, _MOST_ATTEMPTS = 0.06, 8


def figure(title: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Makes a kind's renderer from a function that draws on a Sheet, given the kind's own options."""

    def decorate(draw: Callable[..., None]) -> Callable[..., None]:
        @wraps(draw)
        def render(evidence: Evidence, stem: Path, **options: Any) -> None:
            def drawn(fit: Fit) -> Sheet:
                view = View(evidence, title, options)
                sheet = Sheet(view, fit)
                try:
                    draw(sheet, **view.options)
                except NothingToShowError as reason:
                    sheet = Sheet(view, fit)
                    sheet.excuse(str(reason))
                return sheet

            # From matplotlib's defaults, whatever a user's matplotlibrc says.
            with matplotlib.style.context(
                ["default", MATPLOTLIB_SETTINGS, {"font.family": font_families(options["font"])}]
            ):
                sheet = fitted(drawn, options["width"], options["font_size"] / TEXT_SIZE)
                save(sheet.compose(), stem, sheet)

        return render

    return decorate


def fitted(drawn: Callable[[Fit], Sheet], page_width: float | None, magnification: float) -> Sheet:
    """The measured sheet with the most columns in which the panels can still be read at that width."""
    width = page_width / magnification - 2 * TIGHT_EDGE if page_width else None
    sheet = drawn(Fit(width))
    body, panels = sheet.measure()
    if width is None:
        return sheet
    while True:
        fitting = None
        for _ in range(_MOST_ATTEMPTS):
            fitting = sheet if body <= width else fitting
            # The text beside the panels keeps its width, so they alone make up the difference.
            stretch = sheet.fit.stretch * (1 + (width - _SLACK / 2 - body) / panels)
            is_cramped = stretch < sheet.least_stretch
            if width - _SLACK <= body <= width or (is_cramped and sheet.fit.stretch == sheet.least_stretch):
                break
            if (
                is_cramped
                and sheet.columns > 1
                and body - panels * (1 - sheet.least_stretch / sheet.fit.stretch) > 1.2 * width
            ):
                break
            sheet = drawn(sheet.fit._replace(stretch=max(stretch, sheet.least_stretch)))
            body, panels = sheet.measure()
        if fitting:
            return fitting
        if sheet.columns == 1:
            raise InputError(
                f"width is {page_width:g} in, but this figure needs {(body + 0.15) * magnification:.1f} in to be"
                " legible; give it more width, a smaller font_size or less to show"
            )
        sheet = drawn(Fit(width, sheet.columns - 1))
        body, panels = sheet.measure()

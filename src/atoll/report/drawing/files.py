"""Writes a figure as PNG, PDF and SVG."""

from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from atoll.report.drawing.sheet import DPI, Sheet

_PRINT_DPI, _MOST_PIXELS = 600, 16_000


def save(page: Figure, stem: Path, sheet: Sheet) -> None:
    """With no date or version in them, the same figure gives the same bytes."""
    view = sheet.view
    Path(stem).parent.mkdir(parents=True, exist_ok=True)
    # Publishers ask for 600 dots to the inch in line art, and a figure that has a width is meant for them.
    page.set_dpi(min(_PRINT_DPI if view.print_options["width"] else DPI, _MOST_PIXELS / max(page.get_size_inches())))
    canvas = FigureCanvasAgg(page)
    canvas.draw()
    # The page prints as text what the figure leaves out.
    words = PngInfo()
    if not view.has_title:
        words.add_text("Title", view.title)
    if sheet.footnote != view.caption():
        words.add_text("Description", view.caption())
    _with_palette(np.asarray(canvas.buffer_rgba())).save(f"{stem}.png", dpi=(page.dpi, page.dpi), pnginfo=words)
    page.savefig(f"{stem}.pdf", dpi=page.dpi, metadata={"Creator": None, "Producer": None, "CreationDate": None})
    if view.print_options["svg"]:
        page.savefig(f"{stem}.svg", dpi=page.dpi, metadata={"Creator": None, "Date": None})


def _with_palette(pixels: np.ndarray) -> Image.Image:
    """Reduces opaque RGBA to 256 colours, which makes the PNG a third of the size."""
    image = Image.fromarray(pixels).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    # Each colour is an average of its neighbours, which would leave the paper a shade off white.
    palette = np.array(image.getpalette(), np.uint8).reshape(-1, 3)
    palette[np.asarray(image)[0, 0]] = pixels[0, 0, :3]
    image.putpalette(palette.tobytes())
    return image

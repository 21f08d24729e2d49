"""Fills the templates from the files in a scale's folder of reports."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape
from markupsafe import Markup
from PIL import Image

from atoll.basics.wording import one_line
from atoll.claims.record import read_rows
from atoll.page.claims import claims_in
from atoll.page.overview import main_claims, overview
from atoll.page.readings import readings_in
from atoll.report.catalogue import FIGURE, find_kind

TEMPLATES = Path(__file__).with_name("templates")
TRIAL_SCALES = ("smoke", "quick")
MOST_OPEN_ROWS = 16
# In pixels to the inch. The first makes a figure's small lettering about as large as the page's own. Below the
# second it cannot be read, so on a narrow screen the figure scrolls instead.
_FULL_SIZE, _LEAST_SIZE = 120, 88

Fields = Mapping[str, Any]


def filled_template(name: str, context: Fields) -> str:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=select_autoescape(["html.jinja"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["text"] = markdown_text
    return environment.get_template(f"{name}.jinja").render(context)


def page_texts(folder: Path, names: Sequence[str], scale: str, studies: Sequence[Fields]) -> dict[str, str]:
    """By file name, each from the template of that name."""
    chapters = [_chapter(folder, study, scale) for study in studies]
    context = {
        "scale": scale,
        "trials": [chapter for chapter in chapters if chapter["is_trial"]],
        "studies": chapters,
        "judged": [chapter for chapter in chapters if chapter["claims"]],
    }
    return {name: filled_template(name, context) for name in names}


def markdown_text(text: str) -> str:
    """Stays text, also in a table's cell."""
    return re.sub(r"[\\`*_\[\]<>|&~$#]", r"\\\g<0>", one_line(text))


def _chapter(folder: Path, study: Fields, scale: str) -> Fields:
    claims = claims_in(read_rows(folder / study["verdicts"])) if study["verdicts"] else []
    experiments = [
        {**experiment, "outputs": [_output(folder, study["name"], output) for output in experiment["outputs"]]}
        for experiment in study["experiments"]
    ]
    outputs = {output["name"]: output for experiment in experiments for output in experiment["outputs"]}
    main = main_claims(claims)
    return {
        **study,
        "is_trial": scale in TRIAL_SCALES and not study["is_as_written"],
        "overview": overview(claims),
        "main_claims": main,
        "minor_claims": [claim for claim in claims if claim not in main],
        "has_lead": bool(claims) or study["main_figure"] in outputs,
        "main_figure": outputs.get(study["main_figure"]),
        "short_title": study["citation"] or study["title"] or study["name"],
        "claims": claims,
        "experiments": experiments,
        "readings": [readings_in(text) for text in study["readings"]],
    }


def _output(folder: Path, study: str, output: Fields) -> Fields:
    kind, stem = find_kind(output["kind"]), f"{study}/{output['name']}"
    shared = {
        "name": output["name"],
        "stem": stem,
        "suffixes": output["suffixes"],
        "meanings": output["meanings"],
        "title": output["title"] or output["kind"].replace("_", " ").capitalize(),
        "description": kind.description,
        "is_figure": kind.suffixes == FIGURE,
    }
    if kind.suffixes == FIGURE:
        with Image.open(folder / f"{stem}.png") as image:
            width, height = (pixels / image.info["dpi"][0] for pixels in image.size)
            words = {"undrawn_title": image.info.get("Title", ""), "undrawn_note": image.info.get("Description", "")}
        size = {"width": round(width * _FULL_SIZE), "height": round(height * _FULL_SIZE)}
        return {**shared, **words, **size, "least_width": round(width * _LEAST_SIZE)}
    html = (folder / f"{stem}.html").read_text("ascii")
    rows = html.count('<th scope="row">')
    return {**shared, "html": Markup(html), "rows": rows, "is_long": rows > MOST_OPEN_ROWS}

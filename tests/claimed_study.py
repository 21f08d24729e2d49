"""A small study with claims, readings and awkward text, for the tests of verdicts, the page and the archive."""

from pathlib import Path

from small_study import DE, study_with, write

HOSTILE = '=<script>alert("x")</script> | *b* & [a](b) {{ 7*7 }} é'
BEATS = {"claim": "0.5 beats 0.8.", "test": "better", "experiment": "main", "labels": ["DE 0.5"], "rivals": ["DE *"]}
READINGS = """\
# The paper

Not about them.

## Readings of the text

| Point | Reading |
|---|---|
| `F` is [not given](other.md) | <i>0.5</i> ![plot](plot.png) |

### In detail

Kept too.

## Agreement

Left out.
"""


def claimed(*claims, readings=None, **changes):
    """The study. Its claims go into the current folder."""
    write({"claims": list(claims or [BEATS]), **({"readings": readings} if readings else {})}, "claims.yaml")
    return {**study_with(**{"configurations": [DE], **changes}), "claims": "claims.yaml"}


def hostile():
    """Every text that reaches the page is awkward."""
    Path("paper.md").write_text(READINGS, encoding="utf-8")
    curves = {"functions": [5], "width": 3.5, "footnote": False, "svg": True}
    texts = {"gist": HOSTILE, "source": HOSTILE, "finding": f"{HOSTILE} {{}}"}
    study = claimed(
        {**BEATS, "claim": HOSTILE, "labels": [HOSTILE], "note": HOSTILE, "headline": True, **texts},
        {"claim": "People lose.", "test": "none", "note": "No people here."},
        configurations=[DE, {"label": HOSTILE, "algorithm": "de", "parameters": {"population": 12}}],
        functions=[1, 3, 4, 5, 6, 7],
        title=HOSTILE,
        note=HOSTILE,
        outputs=[
            {"kind": "convergence", "name": "curves", "title": HOSTILE, "options": curves},
            {"kind": "mean_table", "name": "means", "title": HOSTILE},
            {"kind": "summary_table", "name": "errors"},
        ],
    )
    lead = {"main_figure": "curves", "glossary": {"DE *": "DE f is DE with the scale factor f", HOSTILE: HOSTILE}}
    return {
        **study,
        **lead,
        "title": HOSTILE,
        "citation": HOSTILE,
        "readings": ["paper.md"],
        "scales": {"quick": {"seed": 2}},
    }

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of

from atoll.report.catalogue import find_kind
from atoll.report.drawing import fitting


@pytest.fixture
def draw(monkeypatch):
    """Gives a kind's page and its whole caption, and writes no file."""
    pages = []
    monkeypatch.setattr(fitting, "save", lambda page, stem, sheet: pages.append((page, sheet.view.caption())))

    def page_of(kind, evidence, **options):
        find_kind(kind).render(evidence, Path("unused"), options)
        return pages[-1]

    return page_of


@pytest.fixture
def written(tmp_path):
    def write(kind, evidence, **options):
        find_kind(kind).render(evidence, tmp_path / "table", options)
        return pd.read_csv(tmp_path / "table.csv"), (tmp_path / "table.tex").read_text()

    return write


@pytest.fixture
def in_order():
    """Makes evidence in which each label beats the next on every function."""

    def evidence(labels, functions=12):
        cells = [(at, label, n) for at, label in enumerate(labels) for n in range(1, functions + 1)]
        return evidence_of({(label, 10, f"F{n}"): np.arange(5.0) + 10 * n * at for at, label, n in cells})

    return evidence

"""Whatever is written, in whatever dialect, is read to the bit; whatever is damaged is reported."""

import csv
import io
from dataclasses import dataclass
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
LABELS = ["DE", "L-SHADE", "DE/rand/1", "DE_best & 50% <b>$x$", "=1+1", "../x", 'a "b", c; d', "Müller", "NA", "0.5"]


@dataclass
class Dialect:
    encoding: str
    line_end: str
    separator: str
    decimal: str
    title: str
    quoting: int
    blank_rows: bool
    prefix: str
    case: object

    def number(self, value):
        return f"{value:.16E}".replace(".", self.decimal)

    def encode(self, rows):
        text = io.StringIO(newline="")
        text.write(self.title and self.title + self.line_end)
        writer = csv.writer(text, delimiter=self.separator, lineterminator=self.line_end, quoting=self.quoting)
        for row in rows:
            writer.writerows([row, [], [""] * len(row)] if self.blank_rows else [row])
        return text.getvalue().encode(self.encoding)


dialects = st.builds(
    Dialect,
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    separator=st.sampled_from(",;\t"),
    decimal=st.sampled_from(".,"),
    title=st.sampled_from(["", "Résultats", "Table 2: errors, D = 30; all runs"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    blank_rows=st.booleans(),
    prefix=st.sampled_from(["", "F", "f", "F0"]),
    case=st.sampled_from([str.lower, str.upper, str.title]),
)
values = st.floats(allow_nan=False)


@st.composite
def results(draw, least=1):
    """Errors by label, dimension, function and run."""
    labels = draw(st.lists(st.sampled_from(LABELS), min_size=least, max_size=3, unique=True))
    dimensions = draw(st.lists(st.sampled_from([2, 30, 1000]), min_size=1, max_size=2, unique=True))
    functions = draw(st.lists(st.integers(1, 30).map(str), min_size=least, max_size=3, unique=True))
    return {key: draw(values) for key in product(labels, dimensions, functions, range(1, draw(st.integers(2, 3))))}


def long_rows(errors, dialect, order=range(5)):
    header = [dialect.case(name) for name in ("algorithm", "dimension", "function", "run", "error")]
    rows = [
        [label, dimension, dialect.prefix + function, run, dialect.number(error)]
        for (label, dimension, function, run), error in errors.items()
    ]
    return [[row[column] for column in order] for row in [header, *rows]]


def wide_rows(errors, dialect):
    labels = list(dict.fromkeys(key[0] for key in errors))
    return [[*map(dialect.case, ("dimension", "function", "run")), *labels]] + [
        [dimension, dialect.prefix + function, run]
        + [dialect.number(errors[label, dimension, function, run]) for label in labels]
        for dimension, function, run in dict.fromkeys(key[1:] for key in errors)
    ]


@pytest.fixture(scope="module")
def read_bytes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("properties")

    def read(data, name="results.csv"):
        (folder / name).write_bytes(data)
        return read_results([folder / name])

    return read


def as_mapping(imported):
    return imported.runs.set_index(["label", "dimension", "function", "run"])["error"].to_dict()


@seeded
@given(results(), dialects, st.permutations(range(5)))
def test_a_long_table_is_read_exactly(read_bytes, errors, dialect, order):
    assert as_mapping(read_bytes(dialect.encode(long_rows(errors, dialect, order)))) == errors


@seeded
@given(results(), dialects)
def test_a_wide_table_is_read_exactly(read_bytes, errors, dialect):
    assert as_mapping(read_bytes(dialect.encode(wide_rows(errors, dialect)))) == errors


@seeded
@given(st.integers(1, 16), st.integers(0, 1000), dialects, st.booleans())
def test_a_matrix_is_read_exactly(read_bytes, runs, seed, dialect, spaces):
    errors = -np.sort(-np.random.default_rng(seed).lognormal(0, 20, (14, runs)), axis=0)
    if spaces and (runs > 1 or dialect.decimal == "."):
        dialect.separator = " "
    elif runs == 1:
        dialect.quoting = csv.QUOTE_ALL
    imported = read_bytes(dialect.encode([[*map(dialect.number, row)] for row in errors]), "A_1_10.txt")
    assert imported.curves["error"].tolist() == errors.T.ravel().tolist()


@seeded
@given(results(least=2), dialects, st.sampled_from(["repeat", "blank", "remove"]), st.integers(0, 100))
def test_no_damaged_row_passes_in_silence(read_bytes, errors, dialect, damage, position):
    dialect.encoding = "utf-8"
    rows = long_rows(errors, dialect)
    at = 1 + position % len(errors)
    rows[at : at + 1] = {"repeat": [rows[at]] * 2, "blank": [[*rows[at][:4], ""]], "remove": []}[damage]
    try:
        report = " ".join(read_bytes(dialect.encode(rows)).notes)
    except InputError as refusal:
        report = str(refusal)
    assert "results.csv, line" in report
    assert repr(list(errors)[at - 1][0]) in report


FRAGMENTS = ["function", "algorithm", "error", "run", "D", "mean", "std", "F1", "A", "1", "2.5", "1,5", "nan", '"', "-"]
soups = st.lists(st.lists(st.sampled_from([*FRAGMENTS, "", "±", "statistic", "Run 1"]), max_size=5), max_size=5)


@settings(seeded, max_examples=150)
@given(soups, st.sampled_from(",; \t&"), st.sampled_from(["results.csv", "A_1_10.txt"]))
def test_any_text_is_read_or_refused_in_one_line(read_bytes, rows, separator, name):
    try:
        outcome = read_bytes("\n".join(map(separator.join, rows)).encode(), name).runs["error"].notna().all()
    except InputError as refusal:
        outcome = name in str(refusal) and str(refusal).isprintable()
    assert outcome

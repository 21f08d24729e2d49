"""Numbers as spreadsheets, MATLAB and papers print them. The decimal mark is decided once for a whole file."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from math import nan

import numpy as np

from atoll.importing.cells.sheet import Sheet

DECIMAL_MARKS = [{"decimal": mark} for mark in ".,"]

_MISSING = {"", "-", "--", "---", "?", ".", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "#n/a"}
_MISSING |= {"<missing>", "<na>"}
_PAIR = re.compile(r"([^±(+]*)(?:±|\+/?-|\()")
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_TYPOGRAPHY = str.maketrans("−–—‐‑’", "-----'")
_WRAPPED = re.compile(r'^(?:="|np\.float\d+\(|tensor\()(.*)[")]$')
_SUPERSCRIPT = re.compile(r"(?<=[0-9])(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])")
_PRINTED = re.compile(
    r"""'?(?P<sign>[-+]?)[ ]?
    (?: (?P<infinite>inf(?:inity)?|∞|1\.\#inf0*)
      | 10\^(?P<power>[-+]?\d+)
      | (?P<digits>\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)
        (?:[ ]?(?:[ed][ ]?|[×x*·][ ]?10(?:\^|(?=[-+])))[({]?(?P<exponent>[-+]?[ ]?\d+)[)}]?)? )
    (?P<spread>[ ]?(?:±|\+/?-)[ ]?(?:[\d.,]|nan|inf).*|[ ]?\((?:[±\d.,]|nan|inf)[^()]*\))?
    (?P<verdict>[ ]?\^?\(?[-+=≈~†‡*§▲▴△▵▼▾▽▿↑↓]{1,3}\)?)?""",
    re.VERBOSE | re.ASCII,
)
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_OTHER = {".": ",", ",": "."}
_CALLED = {".": "point", ",": "comma"}
_SPREADSHEET_ERROR = r"#[A-Z/0]+[!?]|#{3,}"
_DATE = r"\d{1,4}([-/.])\w{1,3}\1\d{2,4}|\d\d?[-. ]+[A-Za-z]{3}|[A-Za-z]{3}[-. ]\d\d"
_CAUSES = {
    _SPREADSHEET_ERROR: " but a spreadsheet's error value",
    r"(\W*|\\\w+\W*)[<>≤≥].*": " but a bound; write the value that it stands for",
    _DATE: "; a spreadsheet may have made it a date",
    r".*[\\{].*": "; Atoll cannot tell what its LaTeX commands print, so write the number plainly",
}
# `2-opt`, `(1+1)-ES`, `30D` and `(30, 'F1')` begin with a digit, but are no mistyped numbers.
_NAME_AFTER_DIGIT = re.compile(r"\W*\d[\d+,() _-]*[^\W\d_]{2}(?!.*\d\.\d).*|\d+ ?-?[dD]|\d\d%|\(\d+, .*\)")


def is_number(text: str) -> bool:
    return _PLAIN.fullmatch(text) is not None or _match(text) is not None


def is_missing(text: str) -> bool:
    """`nan ± nan` is missing, as `nan` is."""
    text = text.translate(_TYPOGRAPHY).lower()
    return text in _MISSING or ((pair := _PAIR.match(text)) is not None and pair[1].strip() in _MISSING - {""})


def is_value(text: str) -> bool:
    """Whether a cell stands for a number, even if that is missing or mistyped, as in `NaN`, `<1e-8` or `#REF!`."""
    if is_number(text) or (text and is_missing(text)) or re.fullmatch(_SPREADSHEET_ERROR, text):
        return True
    return re.match(r"(\\[a-zA-Z]+|\W)*+\d", text) is not None and not _NAME_AFTER_DIGIT.fullmatch(text)


def rough_value(text: str) -> float:
    """A cell's value before the file's decimal mark is settled; NaN for a cell that is no number."""
    if _PLAIN.fullmatch(text):
        return float(text)
    match = _match(text)
    marks = _marks_that_fit(match) if match else []
    return _value(match, marks[0]) if match and marks else nan


def whole_number(text: str) -> int | None:
    """30, 30.0, 3e1 or 1,000: in a count, three digits after a mark can only be a group."""
    if re.fullmatch(r"[1-9]\d{0,2}([,.'\s]\d{3})+", text):
        return int(re.sub(r"\D", "", text)) if len(text) < 24 else None
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text) or not 0 <= float(text) < 2**53 or float(text) % 1:
        return None
    return int(float(text))


def read_numbers(sheet: Sheet, texts: Sequence[str], lines: np.ndarray) -> np.ndarray:
    """The value of each cell; NaN where it is marked as missing."""
    if sheet.decimal != "," and "_" not in "".join(texts):
        with suppress(ValueError):
            return np.fromiter(map(float, texts), float, len(texts))
    first_lines: dict[str, int] = {}
    for text, line in zip(texts, lines.tolist(), strict=True):
        first_lines.setdefault(text, line)
    matches = {text: _require_match(sheet, text, line) for text, line in first_lines.items() if not is_missing(text)}
    mark = _decimal_mark(sheet, matches, first_lines)
    annotated = [text for text, match in matches.items() if match["spread"] or match["verdict"]]
    # A paper's `3.25-` lost a test, and an accountant's is negative. Other verdicts in the file settle it.
    judged = [text for text in annotated if matches[text]["verdict"]]
    if judged and all(re.fullmatch(r"[\d.,' ]*\d[-−]", text) for text in judged):
        cause = f"{judged[0]!r} is ambiguous: the minus may be its sign or a test's verdict; move or remove it"
        raise sheet.refusal(first_lines[judged[0]], cause)
    if annotated:
        sheet.note(first_lines[annotated[0]], f"of cells such as {annotated[0]!r}, only the leading number is used")
    return np.array([_value(matches[text], mark) if text in matches else nan for text in texts])


def _match(text: str) -> re.Match[str] | None:
    if len(text) > 400:
        return None
    text = _WRAPPED.sub(r"\1", text)
    text = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("^", text))
    return _PRINTED.fullmatch(" ".join(text.translate(_TYPOGRAPHY).lower().split()))


def _digits(match: re.Match[str]) -> str:
    return re.sub("[ ']", "", match["digits"] or "")


def _require_match(sheet: Sheet, text: str, line: int) -> re.Match[str]:
    match = _match(text)
    if match is None or not _marks_that_fit(match):
        cause = next((cause for pattern, cause in _CAUSES.items() if re.fullmatch(pattern, text[:400])), "")
        raise sheet.refusal(line, f"{text[:60]!r} is not a number{cause}")
    return match


def _marks_that_fit(match: re.Match[str]) -> list[str]:
    """Nobody groups thousands before an exponent, so 1,234E+02 has a decimal comma."""
    digits, may_group = _digits(match), not match["exponent"]
    return [
        mark
        for mark, other in _OTHER.items()
        if (other not in digits and digits.count(mark) <= 1) or (may_group and _GROUPED[mark].fullmatch(digits))
    ]


def _decimal_mark(sheet: Sheet, matches: dict[str, re.Match[str]], lines: dict[str, int]) -> str:
    fitting = {text: _marks_that_fit(match) for text, match in matches.items()}
    proof: dict[str, str] = {}
    for text, marks in fitting.items():
        if len(marks) == 1:
            proof.setdefault(marks[0], text)
    if len(proof) == 2:
        (mark, first), (other, second) = proof.items()
        cause = f"{second!r} has a decimal {_CALLED[other]}, but {first!r} on line {lines[first]} has a decimal"
        raise sheet.refusal(lines[second], f"{cause} {_CALLED[mark]}; use one of them throughout")
    # The option settles doubt. A file that shows the other mark is in none.
    if sheet.decimal and _OTHER[sheet.decimal] not in proof:
        return sheet.decimal
    mark = next(iter(proof), ".")
    grouped = [text for text, match in matches.items() if _OTHER[mark] in _digits(match)]
    if grouped and all(len(fitting[text]) == 2 for text in grouped):
        cause = f"{grouped[0]!r} is ambiguous: the {_CALLED[_OTHER[mark]]} may be a decimal mark or group thousands"
        raise sheet.refusal(lines[grouped[0]], cause, *DECIMAL_MARKS)
    return mark


def _value(match: re.Match[str], mark: str) -> float:
    if match["infinite"]:
        return float(f"{match['sign']}inf")
    digits = _digits(match).replace(_OTHER[mark], "").replace(mark, ".") or "1"
    exponent = (match["power"] or match["exponent"] or "0").replace(" ", "")
    return float(f"{match['sign']}{digits}e{exponent}")

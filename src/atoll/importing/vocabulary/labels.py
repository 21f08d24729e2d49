"""What labels such as `F7`, `jDE`, `30D`, `Run 3` and `Iter500` stand for."""

import re
from collections.abc import Sequence
from typing import Any

from atoll.basics.function_names import printed_number
from atoll.basics.limits import MAX_DIMENSION
from atoll.importing.cells.sheet import Sheet
from atoll.importing.numerals import is_missing, whole_number
from atoll.importing.reading import UNKNOWN
from atoll.report.text import from_csv_text

USUAL_DIMENSIONS = {2, 5, 10, 15, 20, 30, 40, 50, 100, 200, 500, 1000}
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")

_BENCHMARKS = re.compile(
    r"ackley|rastrigin|rosenbrock|griewan[gk]|schwefel|levy(?!.?(flight|pso|de))|michalewicz|zakharov|weierstrass"
    r"|elliptic|ellipsoid|cigar|discus|schaffer|alpine|quartic|quadric|penali[sz]ed|salomon|styblinski|dixon|powell.sum"
    r"|beale|booth|branin|easom|eggholder|goldstein|hartmann?|himmelblau|matyas|shekel|shubert|camel|bohachevsky|bukin"
    r"|katsuura|happy.?cat|hgbat|lunacek|whitley|kowalik|foxholes|sum.?(of.?)?squares|drop.?wave|onemax|leadingones"
    r"|sphere|^step$|^trid$|de.?jong|welded.?beam|pressure.?vessel|speed.?reducer",
    re.IGNORECASE,
)
_NUMBERED_PROBLEMS = re.compile(
    r"(f|fn|fun|func|function|p|pr|prob|problem|g|cf|uf|tf|bf|rc|zdt|dtlz|wfg|maf|bbob|cec(?![ _-]?(20)?\d\d$)|case"
    r"|inst|instance|task|data|dataset|bench)[ _.#-]*\d.*|.*[ _-]f\d+([ _-].*)?",
    re.IGNORECASE,
)
_METHODS = re.compile(
    r"(?<![a-z])(de|ga|es|sa|pso|abc|aco|gwo|woa|hho|sca|ssa|mfo|gsa|tlbo|bbo|cso|jso|jde|sade|jade|code|epsde|rs|bfgs"
    r"|nsga\w*|moea\w*|tpe|svm|knn|ours?|mine|proposed|baseline|random.?search|nelder.?mead|(alg|algo|algorithm|method"
    r"|solver|cfg|config|variant|optimi[sz]er|model)[ _-]?[a-z]?)(?![a-z])|shade|cma.?es|pso$",
    re.IGNORECASE,
)
_DIMENSION = r"(?:dimension|dim|d)[ _=:#-]*(\d{1,6})|(\d{1,6})[ _-]?(?:d|dims?|dimensions?|dimensional)"
_NUMBERED = {
    "dimension": re.compile(_DIMENSION, re.IGNORECASE),
    "run": re.compile(r"(?:run|trial|seed|rep|repeat|repetition)[ _.#=-]*(\d{1,9})", re.IGNORECASE),
    "checkpoint": re.compile(
        r"(?:iter(?:ation)?|gen(?:eration)?|epoch|step|n?fes?|eval(?:uation)?s?|checkpoint|milestone)[ _.#=-]*"
        r"(\d{1,15}(?:\.\d+)?(?:e\+?\d\d?)?)%?",
        re.IGNORECASE,
    ),
}


def number_in(role: str, label: str) -> float | None:
    """The number in a label that names its role, such as `30D`, `run_07` or `FEs = 3e5`."""
    match = _NUMBERED[role].fullmatch(label)
    return float(match[match.lastindex or 1]) if match else None


def mentioned_dimension(title: str) -> int | None:
    """From a title such as `Results for D = 30`."""
    found = {int(a or b) for a, b in re.findall(rf"(?i)(?<![^\W_])(?:{_DIMENSION})(?![^\W_])", title)}
    return found.pop() if len(found) == 1 else None


def count_in(role: str, label: str) -> int | None:
    """A dimension, a run's number or a count of evaluations, with or without its word."""
    named = number_in(role, re.sub(r"^[nN] ?=", "D=", label)) if role in _NUMBERED else None
    return whole_number(label) if named is None else int(named)


def function_name(text: str) -> str:
    """A numbered function's number, which MATLAB writes as `1.0e+00`. Any other name stays as it is."""
    if re.fullmatch(r"\d(?:[.,]\d*)?[eE][-+]?\d+", text) and (number := whole_number(text)) is not None:
        return str(number)
    return printed_number(text) or _plain_name(text)


def _plain_name(text: str) -> str:
    """A name on one line, without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return re.sub(r"\s*[\n\t]\s*", " ", from_csv_text(text).replace("\xa0", " ")).strip()


def is_function(name: str) -> bool:
    """True for `F7` and `Ackley`; a bare number could be anything."""
    if whole_number(name) is not None or is_algorithm(name):
        return False
    return bool(printed_number(name) or _BENCHMARKS.search(name) or _NUMBERED_PROBLEMS.fullmatch(name))


def is_algorithm(name: str) -> bool:
    return _METHODS.search(name) is not None and not _BENCHMARKS.search(name)


def are_acronyms(names: Sequence[str]) -> bool:
    return 2 * sum(re.fullmatch(r"[A-Z]|.*[A-Z]{2}.*", name) is not None for name in names) >= len(names) > 0


def are_whole(names: Sequence[str]) -> bool:
    """`78.625` may be a count with its thousands grouped, but is far more often a value with three decimals."""
    return bool(names) and all(
        whole_number(name) is not None and not re.fullmatch(r"\d+[.,](?!000)\d{3}", name) for name in names
    )


def counts_up(names: Sequence[str]) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..."""
    first = whole_number(names[0]) if names else None
    return first in (0, 1) and all(whole_number(name) == number for number, name in enumerate(names, first or 0))


def kind_of(names: Sequence[str]) -> str:
    """The role that labels show by themselves, "number" for bare whole numbers, or nothing."""
    names = [name for name in names[:300] if name]
    if not names or are_whole(names):
        return "number" if names else ""
    for role in _NUMBERED:
        if all(number_in(role, name) is not None for name in names):
            return role
    if 2 * sum(map(is_function, names)) >= len(names):
        return "function"
    # New algorithms have new names, so a few known ones suffice.
    return "algorithm" if 4 * sum(map(is_algorithm, names)) >= len(names) else ""


def read_key(sheet: Sheet, role: str, text: str, line: int) -> Any:
    """The name of an algorithm or a function, a dimension, or a count of evaluations."""
    if not text or (role != "algorithm" and (is_missing(text) or re.fullmatch(r"#[A-Z/0]+[!?]", text))):
        if role == "evaluations":
            return UNKNOWN
        raise sheet.refusal(line, f"the {role} is missing; if cells were merged, repeat it in every row")
    if role in ("algorithm", "function"):
        sheet.check_spelling(line, text)
        if CONTROL_CHARACTER.search(text):
            raise sheet.refusal(line, f"the {role} {text[:60]!r} holds a control character")
        return _plain_name(text) if role == "algorithm" else function_name(text)
    number = count_in(role, text)
    if number is None or (role == "dimension" and number > MAX_DIMENSION):
        limit = f" up to {MAX_DIMENSION:,}" if role == "dimension" else ""
        raise sheet.refusal(line, f"{role} is {text[:60]!r}; allowed: a whole number{limit}")
    return number

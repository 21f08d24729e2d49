"""The rows of LaTeX tables, as the text that a reader would see."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pylatexenc.latex2text import LatexNodes2Text

from atoll.importing.cells.sheet import Row
from atoll.importing.numerals import is_number, rough_value

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTIONS = r"(?:\[[^\]]*\])*"
# pandas leaves the per cent sign of a quartile unescaped.
_COMMENT = re.compile(r"(?<![\\\d])%.*|(?<=\d)%(?! *(&|\\\\)).*")
_BEGIN = rf"\\begin\{{(?:tabular|longtable|array)[^}}]*\}}(?: *{_OPTIONS}{_GROUP})*"
_TABULAR = re.compile(rf"{_BEGIN}(.*?)(?:\\end\{{(?:tabular|longtable|array)[^}}]*\}}|\Z)", re.DOTALL)
_STACKED = re.compile(
    rf"\\(?:makecell|shortstack|thead){_OPTIONS}({_GROUP})|{_BEGIN}((?:(?!\\begin)[^&])*?)\\end\{{tabular\}}"
)
_CAPTION = re.compile(rf"\\caption\*?{_OPTIONS}({_GROUP})")
_DEFINITION = re.compile(rf"\\(?:\w*command\*?|def)\{{?\\([a-zA-Z]+)[^{{\n]*({_GROUP})")
_ROW_END = re.compile(r"(\\\\(?:\[[-\d.]+\w*\])?|\\tabularnewline)")
_SPAN = re.compile(rf"\\multicolumn *\{{(\d{{1,3}})\}} *{_GROUP}((?:\\&|[^&])*)")
# These print nothing, and neither do the arguments that the pattern takes with them.
_UNPRINTED = re.compile(
    r"\\(hline|(top|mid|bottom)rule|addlinespace|footnotemark|end(first)?head|end(last)?foot)\b(\[[\d.]+\w*\])?"
    rf"|\\(cline|cmidrule|hhline)(\(\w*\))?{_GROUP}|\\(multirow|resizebox){_OPTIONS}{_GROUP}({_GROUP}|\*)"
    rf"|\\((cell|row|text)?color|colorbox|cite[pt]?|footnote|tnote|vspace|(rotate|scale|raise|par)box"
    rf"|caption|label|noalign|begin|end)\*?{_OPTIONS}{_GROUP}|\\(make|frame)box{_OPTIONS}"
)
# jMetal prints the deviation as a subscript.
_SUBSCRIPT = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?(?:[eE] ?[-+] ?\d+)?[${}]*)(?:_|\\textsubscript)\{ *(\d[^{}]*)\}")
_SYMBOLS = {"textminus": "-", "textsuperscript": "^", "textsubscript": "_", "cdot": "×", "sim": "≈", "simeq": "≈"}
_SYMBOLS |= {"ast": "*", "star": "*", "textless": "<", "textgreater": ">", "textunderscore": "_", "dag": "†"}
_FONT = re.compile(r"bf|it|em|rm|sc|tt|\w\w(series|shape)|boldmath|tiny|small|\w+size|large|centering")
# Without their names, these would leave another number.
_ARITHMETIC = re.compile(r"[td]?frac|sqrt|log|ln|[eEm]|ten|(exp|neg|minus|pow|sci)\w*")
_JOINED_DIGITS = re.compile(r"\d\.?[{}$][{}$ ]*\.?\d")
_CONVERTER = LatexNodes2Text(keep_braced_groups=True, keep_braced_groups_minlen=0, math_mode="with-delimiters")


def is_latex(text: str) -> bool:
    opening = text[:1_000_000]
    return (
        re.search(r"(?m)^[^,;\"\n]*\\begin\{(tabular|longtable)|&.*\\\\\s*(\\\w+\s*)?$|\A(.* & .*\n){2}", opening)
        is not None
    )


def latex_rows(text: str) -> Iterator[Row]:
    """The rows of each table, below its caption or else the line of text before it."""
    text = _STACKED.sub(lambda cell: _ROW_END.sub(" ", cell[1] or cell[2] or ""), _COMMENT.sub("", text))
    for name, meaning in _DEFINITION.findall(text):
        # It adds a sign, a digit or an exponent to its argument.
        printed = _plain(_UNPRINTED.sub("", meaning.replace("#1", "7"))) if "#1" in meaning else ""
        if re.search(r"(-|minus|\^|\de)[{}$ ]*#", meaning) or (is_number(printed) and rough_value(printed) != 7):
            text = re.sub(rf"\\{name}\b", r"\g<0>{}", text)  # With no argument, it stays unknown.
    end = 0
    for table in list(_TABULAR.finditer(text)) or re.finditer(r"(?s)(.+)", text):
        line = text.count("\n", 0, table.start(1)) + 1
        before = text[end : table.start()].rpartition(r"\end{table")[2]
        after = re.match(r"(?s)((?!\\begin\{tab).)*?\\end\{table", text[table.end() :])
        caption = _CAPTION.search(before + table[0] + (after[0] if after else ""))
        prose = _UNPRINTED.sub("", before).split("\n")
        titles = [caption[1]] if caption else [each for each in prose if re.search(r"(?<![\\\w\[])\w", each)]
        if titles:
            yield Row(line, [_plain(_UNPRINTED.sub("", titles[-1]))])
        end = table.end()
        for source in _ROW_END.split(table[1]) if _ROW_END.search(table[1]) else table[1].splitlines(True):
            row = _UNPRINTED.sub(lambda command: "\n" * command[0].count("\n"), source)
            if not _ROW_END.fullmatch(row):
                first = line + row[: len(row) - len(row.lstrip())].count("\n")
                row = _SPAN.sub(lambda span: span[2] + "&" * (int(span[1]) - 1), row)
                yield Row(first, [_plain(cell) for cell in re.split(r"(?<!\\)&", row)])
            line += source.count("\n")


def _plain(cell: str) -> str:
    """A cell whose braces would join two runs of digits keeps them, so that it is no number."""
    text = re.sub(rf"\\hspace\*?{_GROUP}|\\q?quad\b", "{} ", _SUBSCRIPT.sub(r"\1 (\2)", cell))
    text = re.sub(rf"\\h?phantom{_GROUP}", "{}", text)  # It leaves a gap.
    text = re.sub(r"\\([a-zA-Z]+) *(?=(\{ *[^ }])?)", _command, text)
    text = re.sub(r"\\[()]", "$", text)
    if _JOINED_DIGITS.search(text) or re.search(r"\\[a-zA-Z]{2}", text):
        return " ".join(cell.split())
    text = re.sub(r"(?<!\\)[${}]", "", re.sub(r"(?<=\S)~(?=[\w(±\\{$])|(?<=[^\d\s$^{])~", " ", text))
    if "\\" in text:
        text = _CONVERTER.latex_to_text(re.sub(r"(?<!\\)%", r"\\%", text))
    return " ".join(text.split())


def _command(match: re.Match[str]) -> str:
    """A command with an argument, such as a paper's own `\\best{1.2}`, only styles it. Other unknown ones stay."""
    name, has_argument = match[1], bool(match[2])
    if _ARITHMETIC.fullmatch(name):
        return rf"\unknown{name}"
    if name in _SYMBOLS or _FONT.fullmatch(name):
        return _SYMBOLS.get(name, "{}")
    return _symbol(name) or ("" if has_argument else rf"\unknown{name}")


@lru_cache(256)
def _symbol(name: str) -> str:
    """The one character that a command prints by itself, such as ± for `\\pm`; empty for any other command."""
    text = _CONVERTER.latex_to_text(f"\\{name}{{}}").removesuffix("{}")
    return text if len(text) == 1 else ""

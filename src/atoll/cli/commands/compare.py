"""Rank and test algorithms from result files: tables, workbooks, and the folders of competitions and tools.

Says how it read each file, prints the mean ranks, and writes tables, a critical-difference diagram and a page.
"""

import argparse
import shlex
import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

from atoll.basics.competitions import COMPETITIONS
from atoll.basics.errors import InputError
from atoll.cli.configuration import add_set_argument
from atoll.importing.options import ORIENTATIONS, RANKED, ROLES, Options
from atoll.importing.remedies import RefusalError, Settings, as_options, merged

_ALPHA = 0.05


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a table, or a folder of results")
    parser.add_argument("--out", required=True, type=Path, metavar="DIR", help="where the tables and the diagram go")
    add_set_argument(parser)

    tests = parser.add_argument_group("ranks and tests")
    tests.add_argument(
        "--statistic", choices=RANKED, help="what is ranked (default: mean, unless a table has only medians)"
    )
    tests.add_argument("--higher-is-better", action="store_true", help="the values are scores, such as accuracies")
    tests.add_argument("--control", metavar="NAME", help="the algorithm to test against (default: the best ranked)")
    tests.add_argument(
        "--alpha", type=float, default=_ALPHA, metavar="P", help=f"the significance level (default: {_ALPHA})"
    )
    tests.add_argument("--zero-below", type=float, default=0.0, metavar="E", help="smaller errors count as 0")
    tests.add_argument("--tolerance", type=float, metavar="E", help="closer values tie (default: that of --zero-below)")
    tests.add_argument(
        "--competition",
        choices=COMPETITIONS,
        metavar="NAME",
        help=f"add its score, and use its numbering, functions and threshold: {', '.join(COMPETITIONS)}",
    )

    files = parser.add_argument_group("what the files leave open")
    files.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADING",
        help=f"give a column its role; can be repeated. The roles are {', '.join(ROLES)}",
    )
    files.add_argument(
        "--orientation",
        choices=ORIENTATIONS,
        metavar="ROWS-by-COLUMNS",
        help="what the rows and the columns stand for, each one of functions, algorithms, runs and checkpoints",
    )
    files.add_argument("--sheet", metavar="NAME", help="the one sheet of a workbook to read")
    files.add_argument("--dimension", type=int, default=0, metavar="D", help="for files that give none")
    files.add_argument("--encoding", metavar="NAME", help="the code page of files that are not Unicode, such as cp1250")
    files.add_argument("--decimal", metavar="MARK", help="the decimal mark, . or , where 1,234 could be read both ways")
    files.add_argument("--allow-incomplete", action="store_true", help="compare what all algorithms have")


def run(arguments: argparse.Namespace) -> None:
    from atoll.analysis.evidence import Evidence
    from atoll.importing import comparison
    from atoll.importing.results import Imported, read_results
    from atoll.study.changes import changed
    from atoll.study.model import Output

    if not 0 < arguments.alpha < 1:
        raise InputError(f"--alpha is {arguments.alpha:g}; allowed: a number between 0 and 1")
    if arguments.tolerance is not None and not 0 <= arguments.tolerance < float("inf"):
        raise InputError(f"--tolerance is {arguments.tolerance:g}; allowed: a finite number, 0 or more")
    kinds = comparison.ALL_KINDS
    outputs = changed([Output(name, kind, {}) for name, kind in kinds.items()], arguments.set)
    changes = {output.name: output.options for output in outputs}
    comparison.check_destination(arguments.out, arguments.files)
    settings: dict[str, Any] = {field.name: getattr(arguments, field.name, None) for field in fields(Options)}
    settings["columns"] = _columns(arguments.column)

    def prepared(imported: Imported, given: Settings) -> tuple[Evidence, list[str], str | None]:
        competition = given["competition"] or ""
        evidence = comparison.as_evidence(imported, arguments.zero_below, competition, arguments.tolerance)
        if evidence.has_constraints and changes["holm"].get("ranks") == "aligned":
            raise InputError("aligned ranks cannot allow for infeasible runs, and the files have violations")
        scores = comparison.scored(evidence, imported, changes["score"].get("target", "mean"))
        return evidence, scores, comparison.find_control(evidence, arguments.control)

    try:
        imported = read_results(arguments.files, check=prepared, **settings)
    except RefusalError as refusal:
        raise InputError(refusal.with_commands(lambda remedy: _command(arguments, merged(settings, remedy)))) from None
    print(*comparison.remarks(imported), sep="\n", file=sys.stderr, flush=True)
    evidence, scores, control = prepared(imported, settings)
    # With hundreds of algorithms the tables take a while, and the ranks need not wait for them.
    try:
        ranks = comparison.ranking(evidence, imported.statistic, comparison.ranked_name(imported))
        print(ranks, *scores, sep="\n", flush=True)
    finally:  # `atoll compare ... | head` still gets its tables.
        comparison.write_comparison(evidence, imported, arguments.out, control, arguments.alpha, changes)


def _command(arguments: argparse.Namespace, settings: Settings) -> str:
    """The user's command with these settings for the files, quoted for a shell."""
    files = [f"./{file}" if str(file).startswith("-") else str(file) for file in arguments.files]
    tests = {"control": arguments.control, "tolerance": arguments.tolerance, "set": arguments.set}
    tests["alpha"] = None if arguments.alpha == _ALPHA else arguments.alpha
    options = {key: value for key, value in tests.items() if value is not None}
    options |= {key: value for key, value in settings.items() if value}
    return f"atoll compare {shlex.join(files)} {as_options({'out': arguments.out} | options)}"


def _columns(settings: list[str]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for setting in settings:
        role, _, heading = setting.partition("=")
        if not heading.strip():
            raise InputError(f"--column is {setting!r}; allowed: ROLE=HEADING, such as error=best_f")
        columns.setdefault(role.strip().lower(), []).append(heading.strip())
    return columns

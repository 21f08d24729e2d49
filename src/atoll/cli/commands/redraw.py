"""Make the figures, tables, verdicts and page of the reference scale again from its archive, with no optimisation.

Call it in the working folder, whose studies say what to draw.
"""

import argparse
from pathlib import Path

from atoll.cli.configuration import add_config_arguments, add_set_argument, config_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the archive, such as reports/reference")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write copies here, and leave the archive's folder alone"
    )
    parser.add_argument(
        "--only",
        nargs="+",
        action="extend",
        default=[],
        metavar="OUTPUT",
        help="such as fister2021/figure-5, or a study's name; the page is then not made",
    )
    add_set_argument(parser)
    add_config_arguments(parser, "studies=my-study.yaml")


def run(arguments: argparse.Namespace) -> None:
    from atoll.archiving.redraw import redraw

    for line in redraw(arguments.folder, config_from(arguments), arguments.out, arguments.only, arguments.set):
        print(line, flush=True)

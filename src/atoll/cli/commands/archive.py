"""Add the runs that are stored so far to the archive, as new pieces that can be committed.

Call it in the working folder, with the --config and --configfile that you gave to snakemake. It is safe while
snakemake runs, and it changes no existing file.
"""

import argparse

from atoll.basics.errors import InputError
from atoll.cli.configuration import add_config_arguments, config_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="a study's name or file; by default all")
    parser.add_argument("--only", nargs="+", metavar="EXPERIMENT", help="these experiments of the studies alone")
    add_config_arguments(parser, "scale=paper")


def run(arguments: argparse.Namespace) -> None:
    from atoll.archiving.adding import add_to_archive

    config = config_from(arguments, arguments.studies)
    if config.archive is None:
        raise InputError("archive is null; allowed here: the folder to add to")
    added = False
    for line in add_to_archive(config.read_studies(), config.archive, arguments.only):
        added = True
        print(line, flush=True)
    if not added:
        print(f"{config.archive} has every stored run of these studies at scale {config.scale}.")

"""Check the studies, and print the jobs, runs, evaluations and core-hours that remain.

Call it in the working folder, with the targets, --config and --configfile that you would give to snakemake.
"""

import argparse
from dataclasses import replace

from atoll.cli.configuration import add_config_arguments, config_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "studies", nargs="*", metavar="TARGET", help="a study's name or file, or an output's path; by default all"
    )
    add_config_arguments(parser, "scale=paper")


def run(arguments: argparse.Namespace) -> None:
    from atoll.planning.plan import make_plan
    from atoll.planning.reports import Reports
    from atoll.planning.summary import summary
    from atoll.planning.targets import at_scale_of, needed_for, parse_targets

    targets = parse_targets(arguments.studies)
    named = [name for name in arguments.studies if not parse_targets([name])]
    config = config_from(arguments, named)
    if targets:
        whole = {path.stem for path in config.studies} if named else set()
        usual = config_from(arguments).with_named(target.study for target in targets)
        configured = {path.stem: path for path in (*usual.studies, *config.studies)}
        wanted = whole | {target.study for target in targets}
        config = replace(config, studies=tuple(path for name, path in configured.items() if wanted & {name, None}))
        if not any(pair.startswith("scale=") for pair in arguments.config):
            config = at_scale_of(targets, config)
        studies = needed_for(targets, whole, Reports(config.read_studies(), config.scale))
    else:
        studies = config.read_studies()
    print(summary(make_plan(studies, config.runs_per_job, config.archive), config.scale))

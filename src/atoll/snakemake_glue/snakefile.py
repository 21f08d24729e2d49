"""The one place that looks at how Snakemake was called."""

import os
import shlex
import sys
from collections import UserString
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from atoll.basics.digest import PACKAGE
from atoll.basics.errors import InputError
from atoll.planning.plan import Plan, make_plan
from atoll.planning.summary import notes_on
from atoll.planning.targets import Target, advice_on, at_scale_of, parse_targets
from atoll.progress.call import Call
from atoll.snakemake_glue.invocation import Invocation
from atoll.snakemake_glue.outline import outline_of
from atoll.store.resultfile import DamagedFileError
from atoll.study import paths
from atoll.study.config import Config, read_config
from atoll.workspace import workflow_home

LOGGER_PLUGIN = "snakemake_logger_plugin_atoll"
NO_PLAN = Plan((), {}, {}, {}, {})


def invocation_for(workflow: Any, config: Mapping[str, Any]) -> Invocation:
    """`config` is the Snakefile's own variable. A cluster node runs one job, from its order, and needs no plan."""
    if not workflow.is_main_process:
        return Invocation(NO_PLAN, "none")
    with _one_line_errors():
        _refuse_unsupported(workflow)
        settings, targets = _settings(workflow, config), _targets(workflow)
        settings = settings.with_named(target.study for target in targets)
        if workflow.modifier.base_snakefile is None and settings.competitions.keys() & sys.argv:
            settings = settings.with_named(_named_targets())
        if "scale" not in workflow.config_settings.config.get("atoll", workflow.config_settings.config):
            settings = at_scale_of(targets, settings)
        with _without_snakefiles_on_path(workflow):
            plan = _plan(settings, keep_apart=any(target.study for target in targets))
        invocation = Invocation(plan, settings.scale, _locked_outputs())
        invocation.check_writable()
    for note in (*notes_on(invocation.plan), *advice_on(targets, invocation.reports)):
        print(f"atoll: note: {note}", file=sys.stderr)
    _show_progress(workflow, invocation)
    return invocation


@cache
def named_paths() -> list[str]:
    """The targets that are paths of Atoll's. A Snakefile is not told of them, so this reads the command line."""
    return [target.path for target in parse_targets(_named_targets())] if parse_targets(sys.argv[1:]) else []


@cache
def _named_targets() -> list[str]:
    if "snakemake" not in sys.argv[0]:
        return []
    from snakemake.cli import get_argument_parser

    return get_argument_parser().parse_known_args()[0].targets


def atoll_command(workflow: Any) -> UserString:
    """Not a plain string, which Snakemake would record: another path to Python is no reason to repeat a job."""
    if "conda" not in {method.name.lower() for method in workflow.deployment_settings.deployment_method}:
        return UserString(shlex.join([sys.executable, "-m", "atoll"]))
    # The environment supplies the dependencies. Atoll itself must be the one that made the plan.
    link = Path(paths.PACKAGE_LINK)
    if link.resolve() != PACKAGE.resolve():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        with suppress(FileExistsError):
            link.symlink_to(PACKAGE.resolve())
    return UserString(f"PYTHONPATH={shlex.quote(str(link.parent))} python -m atoll")


def refuse_immediate_submit(workflow: Any) -> None:
    """Snakemake knows of this option only after it has read the Snakefile."""
    with _one_line_errors():
        if workflow.remote_execution_settings and workflow.remote_execution_settings.immediate_submit:
            raise InputError("--immediate-submit is not supported, because Snakemake has to stay to collect and draw")


@contextmanager
def _one_line_errors() -> Iterator[None]:
    """Snakemake would print a traceback."""
    try:
        yield
    except InputError as error:
        print(f"atoll: {error}", file=sys.stderr)
        raise SystemExit(2) from None


@contextmanager
def _without_snakefiles_on_path(workflow: Any) -> Iterator[None]:
    """Snakemake lets each Snakefile import from its folder. A user's code could not do so in a job."""
    folders = {str(Path(str(file)).parent) for file in workflow.included_stack} - {str(Path.cwd())}
    usual = {str(PACKAGE.parent), *os.environ.get("PYTHONPATH", "").split(os.pathsep)}
    removed = [place for place in sys.path if place in folders - usual]
    sys.path[:] = [place for place in sys.path if place not in removed]
    try:
        yield
    finally:
        sys.path[:0] = removed


def _locked_outputs() -> set[str]:
    locked: set[str] = set()
    for lock in Path(".snakemake/locks").glob("*.output.lock"):
        with suppress(OSError):
            locked.update(lock.read_text().splitlines())
    return locked


def _show_progress(workflow: Any, invocation: Invocation) -> None:
    """Only if the call has Atoll's logger, as it does by the default profile."""
    manager = workflow.logger_manager
    for handler in manager.get_log_handlers():
        if type(handler).__module__ == LOGGER_PLUGIN:
            own_files = [each for each in manager.logfile_handlers if each not in manager.get_log_handlers()]
            handler.follow(Call(lambda: outline_of(workflow, invocation)), own_files)


def _refuse_unsupported(workflow: Any) -> None:
    storage, prefixer = workflow.storage_settings, workflow.modifier.path_modifier
    if storage.default_storage_provider or "input_output" not in {use.name.lower() for use in storage.shared_fs_usage}:
        raise InputError("storage plugins are not supported; Atoll needs a working folder that all its jobs can reach")
    if prefixer.modify(paths.STORE, "output") != paths.STORE:
        raise InputError(
            "a module's prefix is not supported; Atoll writes to results/ and reports/ in the working folder"
        )


def _settings(workflow: Any, config: Mapping[str, Any]) -> Config:
    module = workflow.modifier.base_snakefile
    folder = Path(workflow.basedir, "config") if module is None else Path(str(module)).parent / "config"
    if not folder.is_dir():
        folder = workflow_home() / "config"
    if module is not None:
        return read_config(folder, given=config, given_as="the module's config")
    # Snakemake has merged these already, but a study's path is relative to the file that names it.
    return read_config(folder, map(Path, workflow.config_settings.configfiles), workflow.config_settings.config)


def _targets(workflow: Any) -> list[Target]:
    """A module has the configuration that its workflow gives it, whatever that is asked to make."""
    return [] if workflow.modifier.base_snakefile is not None else parse_targets(named_paths())


def _plan(settings: Config, keep_apart: bool) -> Plan:
    studies = settings.read_studies()
    # A job that is itself the target must keep the name that a dry run gave it.
    targets = [name for name in _named_targets() if not name.startswith(paths.STORE)]
    try:
        return make_plan(studies, settings.runs_per_job, settings.archive, keep_apart=keep_apart, targets=targets)
    except DamagedFileError:
        # A lock must come off whatever state the files are in.
        if "--unlock" not in sys.argv:
            raise
        return make_plan(studies, settings.runs_per_job, None, ignore_store=True)

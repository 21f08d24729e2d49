"""Installs from a wheel and from a git URL, each into a fresh environment whose path has a space and an accent.

The git URL goes to another supported Python, if there is one on PATH or in pyenv.
"""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from tiny_study import RUNS, make_it_the_only_study, numbers, run

pytestmark = pytest.mark.install

ROOT = Path(__file__).parents[2]
SUPPORTED = ["3.13", "3.11", "3.12"]


def other_python():
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for version in SUPPORTED:
        found = [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]
        for python in filter(None, found) if not sys.version.startswith(f"{version}.") else ():
            if subprocess.run([python, "-c", "import ensurepip, ssl, sqlite3"], capture_output=True).returncode == 0:
                return python
    return None


@dataclass
class Installation:
    home: Path

    @property
    def folder(self):
        return self.home / "working folder"

    def run(self, program, *arguments, cwd=None):
        """Without activating the environment, and with nothing inherited that could lead back to the checkout."""
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        environment |= {"PATH": os.defpath, "ATOLL_CACHE_DIR": str(self.home / "cache")}
        return run(self.home / "env" / "bin" / program, *arguments, cwd=cwd or self.home, env=environment)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a repository of its own, so that uncommitted changes are tested too. The reports stay out."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file() and not name.startswith("reports/"):
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "--all"], ["commit", "--message", "Snapshot"]):
        run(*git, *command, cwd=copy)
    return copy


def install_and_run(tmp_path_factory, python, requirement):
    installation = Installation(tmp_path_factory.mktemp("install") / "chez moi à Genève")
    run(python, "-m", "venv", installation.home / "env")
    # As constraints, the lock fixes versions but brings in nothing that pyproject.toml fails to ask for.
    pins = installation.home.parent / "constraints.txt"
    pins.write_text(re.sub(r"\s*\\\n\s*--hash=\S+", "", (ROOT / "envs" / "requirements.lock").read_text()))
    # Compiling every module of every dependency would take longer than all the rest.
    pip = [installation.home / "env" / "bin" / "python", "-m", "pip", "install", "--no-compile", "--retries", "10"]
    run(*pip, "--constraint", pins, requirement, cwd=installation.home)
    installation.run("atoll", "init", installation.folder)
    make_it_the_only_study(installation.folder)
    installation.run("snakemake", "--cores", "8", cwd=installation.folder)
    return installation


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory, repository):
    dist = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", dist, repository)
    installation = install_and_run(tmp_path_factory, sys.executable, *dist.glob("*.whl"))
    yield installation
    shutil.rmtree(installation.home / "env")


@pytest.fixture(scope="module")
def from_git(tmp_path_factory, repository):
    installation = install_and_run(tmp_path_factory, other_python() or sys.executable, f"git+{repository.as_uri()}")
    yield installation
    shutil.rmtree(installation.home / "env")


@pytest.fixture(params=["from_wheel", "from_git"])
def installation(request):
    return request.getfixturevalue(request.param)


def test_the_main_job_makes_its_figure(installation):
    assert (installation.folder / "reports/quick/tiny/diagram.png").read_bytes().startswith(b"\x89PNG")


def test_a_working_folder_plans_every_study(installation, repository, tmp_path):
    installation.run("atoll", "init", tmp_path)
    plan = installation.run("snakemake", "--cores", "8", "--dry-run", cwd=tmp_path)
    studies = [path.stem for path in (repository / "config" / "studies").glob("*.yaml")]
    assert studies
    assert [name for name in studies if f"results/quick/{name}/" not in plan] == []


def test_both_installations_give_the_same_numbers(from_wheel, from_git):
    assert numbers(from_wheel.folder) == numbers(from_git.folder)


def test_another_python_repeats_every_stored_bit(from_wheel, from_git):
    if from_wheel.run("python", "--version") == from_git.run("python", "--version"):
        pytest.skip("only one supported Python is installed")
    verdict = from_git.run("atoll", "verify", from_wheel.folder / "results" / "runs", "--sample", str(RUNS))
    assert f"{RUNS} of {RUNS} runs gave the same bits" in verdict

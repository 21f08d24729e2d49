"""Processes that compile for one instruction set, or run an earlier commit. Neither can change once numba is loaded."""

import compileall
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from io import BytesIO
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from llvmlite import binding as llvm  # noqa: TID251

ROOT = Path(__file__).parents[1]


def instruction_sets() -> dict[str, dict[str, str]]:
    """Those that this machine can run, each with the variables that make numba compile for it."""
    features = llvm.get_host_cpu_features()
    if features.get("avx512f"):
        return {"AVX2": {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}, "AVX-512": {}}
    return {"AVX2" if features.get("avx2") else "This processor": {}}


def _prepare(variables: dict[str, str], source: Path) -> None:
    if "numba" in sys.modules:
        raise RuntimeError("the main script imports numba at its top, so this process cannot choose an instruction set")
    os.environ.update(variables)
    sys.path.insert(0, str(source))
    import atoll

    if not Path(atoll.__file__).is_relative_to(source):
        raise RuntimeError(f"this process should run the Atoll in {source}, and runs {atoll.__file__}")


class Process(ProcessPoolExecutor):
    """It lives until its `with` block ends, so that several can take turns."""

    def __init__(self, variables: dict[str, str], source: Path = ROOT / "src") -> None:
        super().__init__(1, get_context("spawn"), _prepare, (variables, source))

    def call(self, function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        return self.submit(function, *arguments, **keywords).result()


def on_each_instruction_set(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> dict[str, Any]:
    results = {}
    for name, variables in instruction_sets().items():
        with Process(variables) as process:
            results[name] = process.call(function, *arguments, **keywords)
    return results


@contextmanager
def source_of(commit: str) -> Iterator[Path]:
    """The package as it was at this commit, in a temporary folder."""
    archive = subprocess.run(["git", "archive", commit, "src"], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        raise SystemExit(f"this benchmark needs a git clone that holds commit {commit}: {archive.stderr.decode()}")
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        compileall.compile_dir(folder, quiet=1)
        yield Path(folder) / "src"

"""Fixtures for the tests that work in a folder of their own."""

import sys

import pytest

from atoll import perform
from atoll.own_code import loading, names
from atoll.store import revisions


@pytest.fixture
def new_process(tmp_path_factory):
    """Forgets users' files, which a process otherwise reads once."""

    scratch = str(tmp_path_factory.getbasetemp())

    def forget():
        for name, module in list(sys.modules.items()):
            if str(getattr(module, "__dict__", {}).get("__file__")).startswith(scratch):
                del sys.modules[name]
        loading._imported.clear()
        for cached in (loading.parse, loading._load, loading._files_loaded_by, names.algorithm_named):
            cached.cache_clear()
        for cached in (perform.build_problem, revisions.current_code, revisions._earlier_code, revisions.run_key):
            cached.cache_clear()

    return forget


@pytest.fixture(autouse=True)
def _working_folder(tmp_path, monkeypatch, new_process):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])
    new_process()
    yield
    new_process()

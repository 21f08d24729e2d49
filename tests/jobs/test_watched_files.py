"""An edit of anything that a user's code imports or opens makes its runs again, and no other edit does."""

import os
import py_compile
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import markupsafe._speedups
import pytest
from small_study import JDE, build, plan, stored_files, study_with

import atoll
from atoll.basics.errors import InputError
from atoll.cli.main import main
from atoll.jobs.steps import optimise
from atoll.planning.summary import notes_on
from atoll.store.resultfile import open_all

OBJECTIVE = {"objective": "model/own.py:value", "bounds": [-1, 1]}
HERE = "from pathlib import Path\nHERE = Path(__file__).parent\n"
READ = "float((HERE / 'level.txt').read_text())"


def study(objective=OBJECTIVE, **changes):
    settings = {"functions": None, "dimensions": [2], "budget": 20, "configurations": [JDE]}
    return study_with(problems=[objective], **settings | changes)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def own(value, above=""):
    write({"model/own.py": f"{HERE}{above}\ndef value(x):\n    return {value}\n"})


def errors(folder="results/quick"):
    return set(atoll.load_results(folder)["error"])


@pytest.fixture
def call(new_process):
    """One call of the workflow. Returns the notes of its plan, and whether it made runs."""

    def run(*arguments, **options):
        new_process()
        made = build(*arguments or [study()], **options)
        return " ".join(notes_on(made)), bool(made.jobs)

    return run


ON_PATH = "import sys; sys.path.insert(0, str(HERE.parent / 'lib'))\n"
BY_NAME = "from importlib import import_module\nNAME = 'to' + 'ols'"
WAYS = {
    "a module in the working folder": ("shared.py", "from shared import LEVEL", "LEVEL"),
    "a module elsewhere on the path": ("lib/tools.py", f"{ON_PATH}import tools", "tools.LEVEL"),
    "a module named by a variable": ("model/tools.py", f"{BY_NAME}\ntools = import_module(NAME)", "tools.LEVEL"),
    "a module imported during a run": ("model/tools.py", BY_NAME, "import_module(NAME).LEVEL"),
    "a file read on loading": ("model/level.txt", f"LEVEL = {READ}", "LEVEL"),
    "a file read during a run": ("model/level.txt", "", READ),
    "a file that numpy reads": ("level.txt", "import numpy", "float(numpy.loadtxt('level.txt'))"),
    "a file outside the project": ("../outside/level.txt", "", "float((HERE / '../../outside/level.txt').read_text())"),
}


@pytest.mark.parametrize(("file", "above", "value"), WAYS.values(), ids=WAYS)
def test_an_edit_makes_the_runs_again_and_undoing_it_brings_them_back(file, above, value, call, monkeypatch):
    Path("project").mkdir()
    monkeypatch.chdir("project")
    form = "LEVEL = {}" if file.endswith(".py") else "{}"
    own(value, above)
    write({file: form.format(1), "model/unused.py": "", "unused.txt": ""})
    assert call() == ("", True)

    write({file: form.format(1) + "  # A comment." * file.endswith(".py")})
    write({"model/unused.py": "A = 1", "unused.txt": "1"})
    assert call() == ("", False)

    write({file: form.format(2)})
    assert call() == (f"3 stored runs will be made again, because {file} has changed.", True)
    assert errors() == {2}
    assert main(["verify", "results/quick"]) == 0

    write({file: form.format(1)})
    assert call() == ("", False)
    assert errors() == {1}


def test_an_algorithm_is_watched_and_the_baselines_are_left_alone(call):
    code = "import json\ndef search(problem, rng):\n    problem(problem.first_points(json.load(open('size.json'))))"
    write({"algos/a.py": code, "size.json": "3"})
    both = study_with(configurations=[JDE, {"algorithm": "algos/a.py:search"}])
    call(both)
    write({"size.json": "4"})
    assert call(both)[0] == "6 stored runs will be made again, because size.json has changed."
    assert set(atoll.load_results("results")["evaluations"]) == {4, 200}


@pytest.mark.parametrize("load", ["from pkg import _speedups", "import ctypes; ctypes.CDLL(LIBRARY)"])
def test_compiled_code_is_watched(load, call):
    write({"model/pkg/__init__.py": ""})
    library = Path(shutil.copy(markupsafe._speedups.__file__, "model/pkg"))
    own(1, f"LIBRARY = {str(library.absolute())!r}\n{load}")
    call()
    notes, has_run = call()
    assert (f"cannot see which files the library {library.name} reads" in notes, has_run) == (True, False)
    rebuilt = library.read_bytes() + b"\0"
    library.unlink()
    library.write_bytes(rebuilt)
    assert f"{library} has changed" in call()[0]


@pytest.mark.parametrize(
    ("above", "value"),
    [
        (f"LEVEL = {READ} if (HERE / 'level.txt').exists() else 1", "LEVEL"),
        (f"def level():\n    try:\n        return {READ}\n    except OSError:\n        return 1", "level()"),
    ],
)
def test_a_file_that_was_not_there_before_counts(above, value, call):
    own(value, above)
    call()
    assert call() == ("", False)
    write({"model/level.txt": "2"})
    call()
    assert errors() == {2}


def test_two_files_that_share_a_module_both_depend_on_it():
    code = "from shared import LEVEL\ndef f(x):\n    return LEVEL"
    write({"shared.py": "LEVEL = 1", "a.py": code, "b.py": code})
    both = study()
    both["experiments"]["main"]["problems"] = [{**OBJECTIVE, "objective": f"{n}.py:f", "name": n} for n in "ab"]
    blocks = plan(both).studies[0].experiments[0].blocks
    assert [[name for name, _ in block.setup.files] for block in blocks] == [["shared.py"]] * 2


def test_bytecode_that_python_takes_for_current_is_not_run(call):
    own("tools.LEVEL", "import tools")
    write({"model/tools.py": "LEVEL = 1"})
    py_compile.compile("model/tools.py")
    before = Path("model/tools.py").stat()
    write({"model/tools.py": "LEVEL = 2"})
    os.utime("model/tools.py", ns=(before.st_atime_ns, before.st_mtime_ns))
    call()
    assert errors() == {2}


def test_numbas_cache_does_not_bring_back_old_data(call):
    write({"model/level.txt": "1"})
    code = f"{HERE}import numba\nLEVEL = {READ}\n@numba.njit(cache=True)\ndef value(x):\n    return LEVEL\n"
    write({"model/own.py": code})
    call()
    write({"model/level.txt": "3"})
    call()
    assert errors() == {3}


WRITING = {
    "a log": "open('log.txt', 'a').write('.')",
    "a scratch file": "Path('in.txt').write_text(str(x)) + len(Path('in.txt').read_text())",
    "a count that is read first": "COUNT.write_text(COUNT.read_text() + '.')",
    "a renamed file": "len(COUNT.read_text()) + Path('new').write_text(str(x)) + len(Path('new').replace(COUNT).name)",
    "temporary files": "scratch()",
}
SCRATCH = """COUNT = HERE / 'count.txt'
SO_FAR = COUNT.read_text()
import tempfile
def scratch():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, 'a').write_text('1')
        return int(Path(folder, 'a').read_text())
"""


@pytest.mark.parametrize("value", WRITING.values(), ids=WRITING)
def test_files_that_the_code_writes_do_not_count(value, call):
    write({"model/count.txt": ""})
    own(value, SCRATCH)
    call(study(), runs_per_job=1)
    write({"log.txt": "", "in.txt": ""})
    assert call() == ("", False)


def test_a_simulator_is_watched_as_far_as_can_be_and_the_rest_is_named(call, capfd):
    write({"sim.sh": "echo 1 > out.txt"})
    own("subprocess.call(['sh', 'sim.sh']) + float(open('out.txt').read())", "import subprocess")
    call()
    expected = "Atoll cannot see which files the program sh reads for model/own.py:value."
    assert expected in capfd.readouterr().err
    notes, has_run = call()
    assert (expected in notes, "cannot watch out.txt, because something else wrote" in notes) == (True, True)
    assert not has_run
    write({"sim.sh": "echo 2 > out.txt"})
    assert "sim.sh has changed" in call()[0]
    assert errors() == {2}


def test_a_folder_that_is_listed_is_named(call):
    write({"model/cases/a.txt": "1"})
    own("sum(float(file.read_text()) for file in (HERE / 'cases').glob('*.txt'))")
    call()
    note = "Atoll cannot watch for new files in the folder model/cases, which model/own.py:value lists."
    assert call() == (note, False)


def test_a_blind_spot_is_named_once_however_many_algorithms_meet_it(call):
    write({"a.py": "def search(problem, rng):\n    problem(problem.first_points(1))"})
    own(1, "import joblib")
    both = study(configurations=[JDE, {"algorithm": "a.py:search"}])
    call(both)
    assert call(both)[0].count("which files joblib reads") == 1


def test_a_package_that_reads_out_of_sight_is_named_until_the_data_is_listed(call):
    write({"level.csv": "level\n1"})
    own("pyarrow.csv.read_csv('level.csv')['level'][0].as_py()", "import pyarrow.csv")
    for objective, notes in [(OBJECTIVE, 1), ({**OBJECTIVE, "data": ["level.csv"]}, 0)]:
        call(study(objective))
        assert ["which files pyarrow reads" in note for note in notes_on(plan(study(objective)))] == [True] * notes


@pytest.mark.parametrize("package", ["pyarrow", "joblib"])
@pytest.mark.parametrize(("above", "value"), [("import tools", "1"), (BY_NAME, "len(import_module(NAME).__name__)")])
def test_such_a_package_is_named_if_a_module_of_the_users_imports_it(package, above, value, call):
    write({"model/tools.py": f"import {package}"})
    own(value, above)
    call()
    notes, has_run = call()
    assert (f"which files {package} reads" in notes, has_run) == (True, False)


@pytest.mark.parametrize("name", ["my levels.db", "file:my%20levels.db?mode=ro"])
def test_a_database_is_watched(name, call):
    own(f"sqlite3.connect({name!r}, uri=True).execute('pragma user_version').fetchone()[0]", "import sqlite3")
    for level in (1, 2):
        with closing(sqlite3.connect("my levels.db")) as database:
            database.execute(f"pragma user_version = {level}")
        call()
        assert errors() == {level}
        assert call() == ("", False)


def test_a_new_file_in_a_folder_that_is_read_on_loading_counts(call):
    write({"model/cases/a.txt": "1"})
    own("TOTAL", "TOTAL = sum(float(file.read_text()) for file in (HERE / 'cases').glob('*.txt'))")
    call()
    write({"model/cases/b.txt": "2"})
    call()
    assert errors() == {3}


# Stands for a user's editor: the C library writes the file, out of the watch's sight.
EDITOR = """import ctypes, itertools
CALLS = itertools.count()
def edit_at(call, command):
    if next(CALLS) == call and Path('editing').exists():
        ctypes.CDLL(None).system(command)
    return 0
"""


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ({**OBJECTIVE, "data": ["model/level.txt"]}, f"{READ} + edit_at(45, b'echo 100 > model/level.txt')"),
        (OBJECTIVE, f"{READ} + edit_at(45, b'echo 100 > model/level.txt')"),
        (
            OBJECTIVE,
            f"edit_at(90, b'echo 100 > model/level.txt') + {READ} + edit_at(91, b'printf 1 > model/level.txt')",
        ),
    ],
    ids=["listed", "unlisted", "put back within the run"],
)
def test_data_that_changes_during_a_job_stops_it_before_it_stores_anything(objective, value, call):
    write({"model/level.txt": "1", "editing": ""})
    own(value, EDITOR)
    with pytest.raises(InputError, match=r"run 3: model/level\.txt has changed since the runs were planned"):
        call(study(objective))
    assert not stored_files()
    Path("editing").unlink()
    write({"model/level.txt": "1"})
    call(study(objective))
    assert errors() == {1}


def test_data_that_changes_between_two_jobs_is_not_collected(monkeypatch):

    write({"model/level.txt": "1"})
    own(READ)
    job = optimise.carry_out
    monkeypatch.setattr(optimise, "carry_out", lambda *a, **k: (job(*a, **k), write({"model/level.txt": "2"})))
    with pytest.raises(InputError, match=r"^model/level\.txt has changed since runs were made with it"):
        build(study(), runs_per_job=1)


def test_the_archive_holds_no_stale_run(call):
    write({"model/level.txt": "1"})
    own(READ)
    call(study(), scale="reference")
    shutil.rmtree("results")
    assert call() == ("", False)
    write({"model/level.txt": "2"})
    call(study(), scale="reference")
    assert errors("results/reference") == errors("reports/reference") == {2}
    assert call(study(), scale="reference") == ("", False)


def test_a_copied_project_keeps_its_runs_and_watches_its_own_files(call, monkeypatch):
    Path("first").mkdir()
    monkeypatch.chdir("first")
    write({"model/level.txt": "1"})
    own(READ)
    call()
    monkeypatch.chdir(shutil.copytree(".", "../second"))
    assert call() == ("", False)
    write({"model/level.txt": "2"})
    call()
    assert errors() == {2}


def test_installed_packages_and_their_settings_are_not_listed():
    own("len(tomllib.loads('')) + len(__import__('scipy.io').__name__)", "import tomllib, matplotlib.font_manager")
    build(study())

    assert [block.setup.files for file in open_all(stored_files()) for block in file.blocks] == [()]

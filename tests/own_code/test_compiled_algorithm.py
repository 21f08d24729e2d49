"""A user's compiled algorithm in `atoll.minimize`, and in the compile cache."""

import os
import sys
from typing import NamedTuple

import numpy as np
import pytest
from little_de import write_little
from working_folder import _working_folder, new_process  # noqa: F401

import atoll
from atoll.kernels.frozen import UnknownValueError, frozen_digest
from atoll.own_code.loading import load_function
from atoll.parts import Algorithm, inlined

PROBLEM = atoll.problem("cec2017", 5, 10)


def little(*edit):
    write_little(*edit)
    return load_function("little.py:ALGORITHM", (Algorithm,))


def best(algorithm, **given):
    return atoll.minimize(PROBLEM, algorithm=algorithm, budget=500, seed=1, **given).fun


def test_it_starts_from_the_same_points_and_takes_parameters():
    algorithm = little()
    assert best(algorithm, f=0.7) == best("de", population=20, f=0.7) == best(algorithm, f=0.7, checked=True)
    with pytest.raises(atoll.InputError, match="f is 3; allowed: a number from 0 to 2"):
        best(algorithm, f=3)
    with pytest.raises(ZeroDivisionError):
        atoll.minimize(lambda x: 1 / 0, [(0, 1)], algorithm=algorithm)


def test_an_index_out_of_range_is_caught_at_full_speed_too():
    algorithm = little("x[c]))", "x[c + 10**9]))")
    with pytest.raises(atoll.InputError, match=r"out of range.*checked=True"):
        best(algorithm)
    with pytest.raises(atoll.InputError, match=r"little\.py, line 19: the index"):
        best(algorithm, checked=True)


def test_checked_mode_allows_what_cannot_be_compiled(capsys):
    best(little("    x, size =", "    print(f'{run.spent:>4} {settings}')\n    x, size ="), checked=True)
    assert capsys.readouterr().out.startswith("  20 {'f': 0.5, 'size': 20}\n  40 ")
    with pytest.raises(atoll.InputError, match="checked is for"):
        best("de", checked=True)


def test_it_is_compiled_once_and_never_served_stale(new_process, monkeypatch):  # noqa: F811
    def load(scale):
        new_process()
        monkeypatch.setenv("LITTLE_SCALE", scale)
        algorithm = little("SCALE = 1.0", "import os\nSCALE = float(os.environ['LITTLE_SCALE'])")
        return best(algorithm), bool(algorithm.loop.stats.cache_hits)

    # No earlier test run has this value in the cache.
    unseen = repr(1 + int.from_bytes(os.urandom(4)) / 2**33)
    (first, _), again = load("1.0"), load("1.0")
    assert again == (first, True)
    assert load(unseen) == (best("de", population=20, f=0.5 * float(unseen)), False)


def digest_of(code, name="f"):
    module = type(sys)("made_up_module")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, module.__name__, module)
        vars(module).update(np=np, NamedTuple=NamedTuple, inlined=inlined)
        exec(code, vars(module))
        return frozen_digest(getattr(module, name))


@pytest.mark.parametrize(
    "code",
    [
        "def f(x): return x + {}",
        "def f(x, y={}): return x + y",
        "def f(x, *, y={}): return x + y",
        "TABLE = np.full(2000, 0.0); TABLE[1000] = {}\ndef f(x): return TABLE[x]",
        "PAIR = (0, ({},))\ndef f(x): return [PAIR[1] for _ in x]",
        "@inlined\ndef g(x): return {}\ndef f(x): return g(x)",
        "class State(NamedTuple):\n    a{}: int\ndef f(x): return State(x)",
        "import types\nother = types.ModuleType('other'); other.C = {}\ndef f(x): return other.C",
    ],
)
def test_whatever_is_frozen_into_a_function_is_in_its_digest(code):
    assert digest_of(code.format(1)) == digest_of(f"# A comment.\n{code.format(1)}") != digest_of(code.format(2))


def test_what_cannot_be_described_or_has_changed_is_not_cached():
    with pytest.raises(UnknownValueError):
        digest_of("THING = object()\ndef f(x): return THING")
    namespace = {"TABLE": np.zeros(2)}
    exec("def f(x): return TABLE[x]", namespace)
    frozen_digest(namespace["f"])
    namespace["TABLE"][0] = 1
    with pytest.raises(UnknownValueError):
        frozen_digest(namespace["f"])


def test_a_module_or_a_loop_in_place_of_the_algorithm_is_refused():
    algorithm = little()
    with pytest.raises(atoll.InputError, match=r"as in os\.ALGORITHM"):
        best(os)
    with pytest.raises(atoll.InputError, match="search is a compiled function"):
        best(algorithm.loop)

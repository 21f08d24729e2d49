"""Which edits of a file change the digest of the objective in it."""

import ast

import pytest
from little_de import CODE as COMPILED

from atoll.basics.digest import syntax_digest
from atoll.own_code.watching.reach import reached_from

CODE = f"""{COMPILED}
VERSION = 1
SHIFT, STEP = 10, 11
SPREAD = 12
WEIGHTS = np.ones(13)
TABLE = {{}}
TABLE["a"] = 14

def square(x):
    return x * x

def bowl(x):
    model.eval()
    return square(x - SHIFT).sum() + TABLE["a"] + bowl.offset + REGISTERED["b"](x)

bowl.offset = 15

@register("b")
def penalty(x):
    return 16

def cloud(problem, rng, size=17):
    problem(SPREAD * rng.random(size))

cloud.traces = ["step"]

class Climber:
    def __call__(self, problem, rng):
        return 18

class Plugin(Base):
    level = 19

def drawing(problem, rng, start=RNG.random(20)):
    pass

if __name__ == "__main__":
    minimize(bowl, algorithm=cloud, seed=21)
"""


def digest(code, name):
    return syntax_digest(reached_from(name, ast.parse(code)))


def changes(old, new, name="bowl", code=CODE):
    assert code.count(old) == 1
    return digest(code, name) != digest(code.replace(old, new), name)


@pytest.mark.parametrize(
    ("old", "new", "owner"),
    [
        ("size=17", "size=0", "cloud"),
        ("SPREAD = 12", "SPREAD = 0", "cloud"),
        ('["step"]', '["width"]', "cloud"),
        ("return 18", "return 0", "Climber"),
        ("SCALE = 1.0", "SCALE = 2.0", "ALGORITHM"),
        ("x[i], 0.9", "x[i], 0.1", "ALGORITHM"),
        ("Parameter(20,", "Parameter(30,", "ALGORITHM"),
    ],
)
def test_an_edit_of_an_algorithm_is_no_edit_of_the_objective(old, new, owner):
    assert changes(old, new, owner)
    assert not changes(old, new)


def test_the_main_block_belongs_to_nobody():
    assert not any(changes("seed=21", "seed=0", name) for name in ("bowl", "cloud"))


@pytest.mark.parametrize(
    "old", ["VERSION = 1", "10, 11", "ones(13", '"a"] = 14', "x * x", "offset = 15", "return 16", "= 19", "random(20"]
)
def test_whatever_might_reach_the_objective_counts(old):
    assert changes(old, f"{old} + 1")


@pytest.mark.parametrize("way", ["globals()['square']", "eval('square')", "sys.modules[__name__].square"])
def test_with_reflection_everything_counts(way):
    assert changes("x * x", "abs(x)", code=CODE.replace("return square(", f"return {way}("))

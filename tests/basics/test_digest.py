import ast

from atoll.basics.digest import syntax_digest

ORIGINAL = "def f(x):\n    return x + 1, ''\n"


def digest(text):
    return syntax_digest(ast.parse(text))


def test_words_and_layout_do_not_count():
    assert digest('"""Module."""\n\ndef f(x):\n    """Doc."""\n    return (x +\n 1, "")  # why\n') == digest(ORIGINAL)


def test_every_change_of_meaning_counts():
    edits = [
        ("1", "1"),
        ("1", "0"),
        ("1", "1.0"),
        ("1", "True"),
        ("1", "None"),
        ("+", "-"),
        ("''", "' '"),
        ("''", "()"),
    ]
    assert len({digest(ORIGINAL.replace(*edit)) for edit in edits}) == len(edits)

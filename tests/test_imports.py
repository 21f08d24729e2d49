"""`make lint` keeps the packages in layers. This looks at single files, and counts imports inside functions too."""

from graphlib import CycleError, TopologicalSorter

import grimp


def circle_in(package):
    graph = grimp.build_graph(package, cache_dir=None)
    try:
        TopologicalSorter({name: graph.find_modules_directly_imported_by(name) for name in graph.modules}).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_no_files_import_each_other_in_a_circle():
    assert circle_in("atoll") == []


def test_a_circle_through_a_function_and_an_annotation_is_found(tmp_path, monkeypatch):
    sources = {
        "__init__": "",
        "a": "import ring.b",
        "b": "def later():\n    from ring import c",
        "c": "if TYPE_CHECKING:\n    from ring.a import Name",
    }
    (tmp_path / "ring").mkdir()
    for name, source in sources.items():
        (tmp_path / "ring" / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    assert set(circle_in("ring")) == {"ring.a", "ring.b", "ring.c"}

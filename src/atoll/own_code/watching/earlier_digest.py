"""Recognise the runs of a user's code that were stored without a list of its files.

Those runs are known by a digest of the code and of the modules beside it that its text imports. This makes that digest
again, so that they are reused. It must never change, and no new run is stored under it.
"""

import ast
import hashlib
from pathlib import Path
from typing import NamedTuple

from atoll.basics.digest import syntax_digest, text_digest
from atoll.own_code.loading import file_of, function_name, parse
from atoll.own_code.sibling_modules import find_beside, imported_names

REFLECTION = frozenset({"globals", "locals", "vars", "eval", "exec", "modules", "__globals__", "f_globals"})


class EarlierDigest(NamedTuple):
    text: str
    modules: list[Path]
    """Those that it covers besides the file itself."""
    uses_numba_cache: bool


def earlier_digest(reference: str) -> EarlierDigest:
    file = file_of(reference).absolute()
    kept = _kept(parse(file), function_name(reference))
    trees: list[ast.AST] = [*kept]
    digests, seen = dict[Path, str](), set[str]()
    while names := imported_names(trees) - seen:
        seen |= names
        for path in (path for name in names for path in _files_of(name, file.parent)):
            if path.suffix == ".py":
                trees.append(parse(path))
                digests[path] = syntax_digest(parse(path))
            else:
                digests[path] = hashlib.sha256(path.read_bytes()).hexdigest()
    imported = sorted((path.relative_to(file.parent).as_posix(), digest) for path, digest in digests.items())
    text = text_digest(repr([syntax_digest(kept), imported])) if imported else syntax_digest(kept)
    return EarlierDigest(text, list(digests), any("cache=True" in ast.unparse(tree) for tree in trees))


def _kept(tree: ast.Module, name: str) -> list[ast.stmt]:
    plain = [node for node in tree.body if isinstance(node, ast.FunctionDef) and not node.decorator_list]
    kept = [node for node in tree.body if node not in plain]
    names = {name}.union(*map(_names_in, kept))
    while reached := [node for node in plain if node not in kept and (node.name in names or names & REFLECTION)]:
        kept += reached
        names.update(*map(_names_in, reached))
    return [node for node in tree.body if node in kept]


def _names_in(tree: ast.AST) -> set[str]:
    return {getattr(node, "id", None) or getattr(node, "attr", "") for node in ast.walk(tree)}


def _files_of(name: str, folder: Path) -> list[Path]:
    found = find_beside(name, folder)
    if found is None:
        return []
    is_package = found.submodule_search_locations is not None
    return sorted((folder / name).rglob("*.py")) if is_package else [Path(str(found.origin))]

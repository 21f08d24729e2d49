"""Find the statements of a user's file that one of its functions can depend on.

An objective and an algorithm may share a file, and an edit of one must not remake the other's runs. So a definition is
left out if nothing that counts names it, and if making it has no effect on anything else.
"""

import ast
from collections.abc import Iterable, Iterator

# With one of these, code can reach a definition without naming it.
REFLECTING_NAMES = frozenset({"globals", "locals", "vars", "eval", "exec", "builtins"})
REFLECTING_ATTRIBUTES = frozenset({"modules", "__globals__", "f_globals", "__subclasses__"})
# Calling these, or decorating with them, changes nothing else. Any other decorator might register its function.
WITHOUT_EFFECT = frozenset(
    {"compiled", "kernel", "inlined", "njit", "jit", "cache", "lru_cache", "dataclass", "property", "staticmethod"}
    | {"Algorithm", "Parameter", "population_parameter", "repair_parameter", "NamedTuple", "range", "len", "index"}
)


def reached_from(name: str, tree: ast.Module) -> list[ast.stmt]:
    statements = [each for each in tree.body if not _is_main_block(each)]
    mentioned = _names_used_in(statements)
    optional = {each: names for each in statements if (names := _only_defines(each, mentioned))}
    kept = [each for each in statements if each not in optional]
    while True:
        names = {name, "__getattr__"} | _names_used_in(kept)
        reached = [each for each in optional if each not in kept and optional[each] & names]
        if not reached:
            return statements if _reflects(kept) else [each for each in statements if each in kept]
        kept += reached


def _is_main_block(statement: ast.stmt) -> bool:
    is_plain_if = isinstance(statement, ast.If) and not statement.orelse
    return is_plain_if and ast.unparse(statement).startswith("if __name__ == '__main__':")


def _only_defines(statement: ast.stmt, mentioned: set[str]) -> set[str]:
    """The names that it defines or sets an attribute of. Empty if it may do more."""
    if _may_have_effect(statement):
        return set()
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return set()
    targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
    targets = [each for target in targets for each in getattr(target, "elts", [target])]
    if all(isinstance(each, ast.Attribute) and each.attr in ("traces", "series") for each in targets):
        return _names_used_in(targets)
    if not all(isinstance(each, ast.Name) for each in targets):
        return set()
    names = set(map(ast.unparse, targets))
    # A constant that nothing uses, such as VERSION = 2, is the manual's way to have all runs made again.
    is_unused_constant = not names & mentioned and not isinstance(statement.value, ast.Call)
    return set() if is_unused_constant else names


def _may_have_effect(statement: ast.stmt) -> bool:
    for node in _executed(statement):
        called = [*getattr(node, "decorator_list", ()), *getattr(node, "bases", ())]
        called += [node.func] if isinstance(node, ast.Call) else []
        names = {ast.unparse(getattr(each, "func", each)).rpartition(".")[2] for each in called}
        has_metaclass = isinstance(node, ast.ClassDef) and bool(node.keywords)
        if names - WITHOUT_EFFECT or has_metaclass or isinstance(node, ast.NamedExpr):
            return True
    return False


def _executed(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes that run as the file is loaded, which leaves out the bodies of functions."""
    yield node
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        children = [node.args, *getattr(node, "decorator_list", ())]
    for child in children:
        yield from _executed(child)


def _nodes_in(trees: Iterable[ast.AST]) -> Iterator[ast.AST]:
    return (node for tree in trees for node in ast.walk(tree))


def _names_used_in(trees: Iterable[ast.AST]) -> set[str]:
    return {node.id for node in _nodes_in(trees) if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Store)}


def _reflects(trees: Iterable[ast.AST]) -> bool:
    return any(
        getattr(node, "id", None) in REFLECTING_NAMES or getattr(node, "attr", None) in REFLECTING_ATTRIBUTES
        for node in _nodes_in(trees)
    )

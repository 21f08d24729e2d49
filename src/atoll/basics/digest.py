"""Digests of what code does: comments, docstrings, layout and the Python version do not change them."""

import ast
import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
# These only refuse input or describe code, so no result depends on them.
INERT = frozenset(
    {
        "atoll.basics.digest",
        "atoll.basics.errors",
        "atoll.basics.limits",
        "atoll.basics.parameters",
        "atoll.kernels.cache",
    }
)


def module_digest(*modules: str) -> str:
    """One digest of these modules of the package and of all that they import from it, at any depth."""
    found: dict[str, str] = {}
    pending = list(modules)
    while pending:
        module = pending.pop()
        if module not in found and module not in INERT:
            found[module], imports = _read_module(module)
            pending.extend(imports)
    return text_digest(repr(sorted(found.items())))


def syntax_digest(syntax: ast.AST | list[ast.stmt]) -> str:
    return text_digest(_canonical(syntax))


def _path_of(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@cache
def _read_module(module: str) -> tuple[str, tuple[str, ...]]:
    tree = ast.parse(_path_of(module).read_bytes())
    names: list[str] = []
    text = _canonical(tree, names)
    # A package's __init__.py holds no code, so only plain modules count.
    return text_digest(text), tuple(name for name in names if name.startswith("atoll.") and _path_of(name).is_file())


def _canonical(node: object, imports: list[str] | None = None) -> str:
    """The syntax tree as text. Imported names are added to `imports` on the way, which saves a second walk."""
    if isinstance(node, list):
        return ",".join(_canonical(item, imports) for item in node if not _is_docstring(item))
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if not isinstance(node, ast.AST):
        return ascii(node)
    if imports is not None and isinstance(node, ast.Import):
        imports.extend(alias.name for alias in node.names)
    if imports is not None and isinstance(node, ast.ImportFrom):
        imports.extend([f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)])
    # Empty fields are left out because newer Pythons add some.
    fields = (f"{name}={_canonical(value, imports)}" for name in node._fields if (value := getattr(node, name, None)))
    return f"{type(node).__name__}({';'.join(fields)})"


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]

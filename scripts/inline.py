"""Let the C compiler inline short methods into other modules.

Cython calls a method of another module through a table, unless its body stands in the .pxd file.
A method with such a body is hidden from Python, so it is a second one, under another name.
"""

import ast
import copy
from collections import Counter
from collections.abc import Iterator
from functools import cache

from declare import PACKAGES, ROOT, Declarer, classes_of, functions_of, has_c_signature

SUFFIX = "_inlined"
MOST_STATEMENTS = 8
BUILTINS = {"abs", "float", "len", "max", "min"}
NOT_PLAIN = (ast.For, ast.While, ast.Raise, ast.Assert, ast.Try, ast.List, ast.ListComp, ast.Dict)


@cache
def _definitions() -> Counter[str]:
    """For each name, how many subclasses have such a method. Uncompiled ones may override too."""
    paths = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    classes = [one for path in paths for one in classes_of(ast.parse(path.read_text("utf-8")))]
    return Counter(f.name for one in classes if one.bases for f in functions_of(one))


@cache
def _is_inlined(home: Declarer, owner: ast.ClassDef, method: ast.FunctionDef) -> bool:
    """It must be short, have no rival in a subclass, and need none of its module's objects."""
    is_final = not (owner.bases or home.has_subclass(owner))
    is_overridden = not is_final and _definitions()[method.name] > bool(owner.bases)
    if is_overridden or method.name.startswith("_") or not has_c_signature(method):
        return False
    nodes = [node for statement in _body(method) for node in ast.walk(statement)]
    names = [node for node in nodes if isinstance(node, ast.Name)]
    known = {"self", "int", "bool", *BUILTINS, *home.constants, *home.local_types(method, owner)}
    known |= {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return (
        0 < sum(isinstance(node, ast.stmt) for node in nodes) <= MOST_STATEMENTS
        and not (method.args.defaults or any(isinstance(node, NOT_PLAIN) for node in nodes))
        and all(name.id in known for name in names)
    )


def _body(method: ast.FunctionDef) -> list[ast.stmt]:
    return method.body[ast.get_docstring(method) is not None :]


def _has_inlined(homes: dict[str, Declarer], kind: str, name: str) -> bool:
    owner = homes[kind].classes[kind]
    for method in functions_of(owner):
        if method.name == name:
            return _is_inlined(homes[kind], owner, method)
    return any(_has_inlined(homes, ast.unparse(base), name) for base in owner.bases)


def _calls(
    home: Declarer, function: ast.FunctionDef, owner: ast.ClassDef | None
) -> Iterator[ast.Attribute]:
    """Those of inlined methods, on an object whose class Cython knows."""
    known = home.local_types(function, owner)
    for node in ast.walk(function):
        match node:
            case ast.Call(func=ast.Attribute(value=receiver, attr=name) as method, keywords=[]):
                kind = home.type_of_value(receiver, known)
                if kind in home.homes and _has_inlined(home.homes, kind, name):
                    yield method


def inlined_methods(home: Declarer, owner: ast.ClassDef) -> Iterator[str]:
    """Their lines for the .pxd file."""
    for method in functions_of(owner):
        if _is_inlined(home, owner, method):
            method = copy.deepcopy(method)
            for call in list(_calls(home, method, owner)):
                call.attr += SUFFIX
            yield "@cython.final"
            yield from home.typed_locals(method, owner)
            yield f"cdef inline {home.signature(method, SUFFIX)}:"
            yield from (f"    {line}" for s in _body(method) for line in ast.unparse(s).split("\n"))


def with_inlined_calls(home: Declarer) -> str:
    """The module's text. Each line keeps its number."""
    lines = home.text.encode().split(b"\n")
    calls = [call for f, owner in home.c_functions() for call in _calls(home, f, owner)]
    for row, end in sorted({(c.end_lineno or 0, c.end_col_offset) for c in calls}, reverse=True):
        lines[row - 1] = lines[row - 1][:end] + SUFFIX.encode() + lines[row - 1][end:]
    return b"\n".join(lines).decode()

"""The .pxd file of a compiled module, from its type annotations.

docs/contributing.md gives the rules by which annotations become C types.
"""

import ast
import re
import runpy
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {"engine": "fzn_engine", "fzn_parser": "fzn_parser", "fzn_solve": "fzn_solve"}
BY_HAND = "processor"  # the one .pxd file that is not written here

LONG = "long long"  # a plain `long` has only 32 bits on Windows
C_TYPES = {
    **dict.fromkeys(["int", "View", "Literal", "Variable", "Condition"], LONG),
    "bool": "bint",
    "float": "double",
    "list": "list",
    "dict": "dict",
    "Longs": "long long[::1]",
    "Ints": "int[::1]",
    "Strided": "int[:]",
    "Bytes": "unsigned char[::1]",
    "Doubles": "double[::1]",
    "Text": "const unsigned char[::1]",
}
ARRAY_MAKERS = {
    "longs": "Longs",
    "longs_of": "Longs",
    "ints": "Ints",
    "ints_of": "Ints",
    "flags": "Bytes",
    "doubles": "Doubles",
}
# Any value will do as the sign of an exception; a rare one saves asking Python whether it is one.
# Cython writes bad C for a negative `long long` there.
ERROR_VALUES = {LONG: " except? 2000000099", "double": " except? -99", "bint": " except -1"}
CLOSURES = (ast.Lambda, ast.GeneratorExp, ast.Yield, ast.YieldFrom, ast.FunctionDef)


def module_name(path: Path) -> str:
    folder, *rest = path.relative_to(ROOT).with_suffix("").parts
    return ".".join([PACKAGES[folder], *rest])


def module_file(name: str) -> str:
    package, *rest = name.split(".")
    folder = next(folder for folder in PACKAGES if PACKAGES[folder] == package)
    return f"{ROOT.joinpath(folder, *rest)}.py"


@cache
def values_in(module: str) -> dict[str, Any]:
    return runpy.run_path(module_file(module))


def classes_of(tree: ast.Module) -> list[ast.ClassDef]:
    return [node for node in tree.body if isinstance(node, ast.ClassDef)]


def functions_of(scope: ast.Module | ast.ClassDef) -> list[ast.FunctionDef]:
    return [node for node in scope.body if isinstance(node, ast.FunctionDef)]


def has_c_signature(function: ast.FunctionDef) -> bool:
    """Cython gives none to special methods, nor to functions with closures or `*args`."""
    inside = (node for statement in function.body for node in ast.walk(statement))
    return not (
        function.name.startswith("__")
        or function.decorator_list
        or function.args.vararg
        or any(isinstance(node, CLOSURES) for node in inside)
    )


def is_test(value: ast.expr) -> bool:
    match value:
        case ast.Compare() | ast.UnaryOp(op=ast.Not()):
            return True
        case ast.BoolOp(values=parts):
            return any(map(is_test, parts))
    return False


def unannotated_locals(function: ast.FunctionDef) -> Iterator[tuple[str, str]]:
    """Cython infers a Python object for the result of a comparison, and for `x ^ (a < b)`."""
    parameters = {argument.arg for argument in function.args.args}
    for node in ast.walk(function):
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value) if name not in parameters:
                if is_test(value):
                    yield name, "bint"
                elif isinstance(value, ast.BinOp) and isinstance(value.op, ast.BitXor):
                    yield name, LONG


class Declarer:
    """Writes the declarations of one module, knowing the classes of all compiled modules."""

    def __init__(self, path: Path, homes: dict[str, "Declarer"]) -> None:
        self.path = path
        self.text = path.read_text("utf-8")
        self.tree = ast.parse(self.text)
        self.classes = {definition.name: definition for definition in classes_of(self.tree)}
        self.homes = homes  # by the name of a class
        for name in self.classes:
            if homes.setdefault(name, self) is not self:
                sys.exit(f"{path}: another compiled class is also named {name}")

    def c_type(self, annotation: ast.expr | None) -> str:
        match annotation:
            case ast.Name(id=name):
                return name if name in self.homes else C_TYPES.get(name, "object")
            case ast.Constant(value=str(name)):
                return self.c_type(ast.Name(name))
            case ast.Subscript(value=container):
                return self.c_type(container)
            case ast.BinOp(left=left, right=ast.Constant(value=None)):
                optional = self.c_type(left)
                return optional if optional in self.homes else "object"
        return "object"

    def type_of_value(self, value: ast.expr, known: dict[str, str]) -> str:
        match value:
            case ast.Constant(value=constant):
                return C_TYPES.get(type(constant).__name__, "object")
            case ast.UnaryOp(operand=operand) | ast.BinOp(left=operand):
                return self.type_of_value(operand, known)
            case ast.Name(id=name):
                return known.get(name, "object")
            case ast.Attribute(value=ast.Name(id="self"), attr=name):
                return known.get(f"self.{name}", "object")
            case ast.Attribute(value=owner, attr=name):
                kind = self.type_of_value(owner, known)
                return (
                    self.homes[kind].fields(kind).get(name, "object")
                    if kind in self.homes
                    else "object"
                )
            case ast.Call(func=ast.Name(id="len")):
                return LONG
            case ast.Call(func=ast.Name(id=name)):
                return self.c_type(ast.Name(ARRAY_MAKERS.get(name, name)))
        return "object"

    @cached_property
    def numbers(self) -> dict[str, int | float]:
        """The module's numeric constants: its own, and those from a `constants` module."""
        found: dict[str, int | float] = {}
        for node in self.tree.body:
            match node:
                case ast.ImportFrom(module=str(module)) if module.endswith(".constants"):
                    values = values_in(module)
                    found |= {one.asname or one.name: values[one.name] for one in node.names}
                case ast.Assign(targets=[ast.Name(id=name)], value=value) if name.isupper():
                    kinds = {key: C_TYPES.get(type(v).__name__, "") for key, v in found.items()}
                    if self.type_of_value(value, kinds) in (LONG, "double"):
                        found[name] = eval(ast.unparse(value), dict(found))
        return {name: value for name, value in found.items() if type(value) in (int, float)}

    @cached_property
    def constants(self) -> dict[str, str]:
        return {name: C_TYPES[type(value).__name__] for name, value in self.numbers.items()}

    @cache  # noqa: B019
    def fields(self, name: str) -> dict[str, str]:
        """The attributes that the constructor sets, inherited ones included."""
        found = self.inherited_fields(self.classes[name])
        for function in functions_of(self.classes[name]):
            if function.name != "__init__":
                continue
            known = self.constants | {a.arg: self.c_type(a.annotation) for a in function.args.args}
            for node in ast.walk(function):
                known |= {f"self.{field}": kind for field, kind in found.items()}
                match node:
                    case ast.AnnAssign(target=ast.Name(id=local)):
                        known[local] = self.c_type(node.annotation)
                    case ast.Assign(targets=[ast.Name(id=local)]):
                        known[local] = self.type_of_value(node.value, known)
                    case ast.AnnAssign(target=ast.Attribute(ast.Name(id="self"), field)):
                        found.setdefault(field, self.c_type(node.annotation))
                    case ast.Assign(targets=[ast.Attribute(ast.Name(id="self"), field)]):
                        found.setdefault(field, self.type_of_value(node.value, known))
        return found

    def inherited_fields(self, definition: ast.ClassDef) -> dict[str, str]:
        bases = list(map(ast.unparse, definition.bases))
        return dict(self.homes[bases[0]].fields(bases[0])) if bases else {}

    @cache  # noqa: B019
    def has_subclass(self, definition: ast.ClassDef) -> bool:
        others = (home.classes[name] for name, home in self.homes.items())
        return any(ast.unparse(base) == definition.name for other in others for base in other.bases)

    def c_functions(self) -> Iterator[tuple[ast.FunctionDef, ast.ClassDef | None]]:
        """A public function stays a Python object, so that other modules can import it."""
        private = [f for f in functions_of(self.tree) if f.name.startswith("_")]
        yield from ((f, None) for f in filter(has_c_signature, private))
        for owner in self.classes.values():
            yield from ((f, owner) for f in filter(has_c_signature, functions_of(owner)))

    @cache  # noqa: B019
    def local_types(self, function: ast.FunctionDef, owner: ast.ClassDef | None) -> dict[str, str]:
        """Of the parameters, the fields, and the locals that are annotated or hold one object."""
        known = {a.arg: self.c_type(a.annotation) for a in function.args.args}
        if owner is not None:
            known |= {f"self.{name}": kind for name, kind in self.fields(owner.name).items()}
            known["self"] = owner.name
        known |= self.annotated_locals(function)
        names = (node for node in ast.walk(function) if isinstance(node, ast.Name))
        stores = Counter(name.id for name in names if isinstance(name.ctx, ast.Store))
        for node in ast.walk(function):
            match node:
                case ast.Assign(targets=[ast.Name(id=name)]) if stores[name] == 1:
                    if (kind := self.type_of_value(node.value, known)) in self.homes:
                        known.setdefault(name, kind)
        return known

    def annotated_locals(self, function: ast.FunctionDef) -> dict[str, str]:
        return {
            node.target.id: self.c_type(node.annotation)
            for node in ast.walk(function)
            if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name)
        }

    def typed_locals(self, function: ast.FunctionDef, owner: ast.ClassDef | None) -> Iterator[str]:
        given = {argument.arg for argument in function.args.args}
        kinds = dict(unannotated_locals(function)) | {
            name: kind
            for name, kind in self.local_types(function, owner).items()
            if name.isidentifier() and name not in given
        }
        pure = {LONG: "cython.longlong", "bint": "cython.bint"}
        pure |= {kind: f'"{kind}"' for kind in kinds.values() if kind.endswith("]")}
        if pairs := [f"{name}={pure.get(kind, kind)}" for name, kind in kinds.items()]:
            yield f"@cython.locals({', '.join(pairs)})"

    def signature(self, function: ast.FunctionDef, suffix: str = "") -> str:
        required = len(function.args.args) - len(function.args.defaults)
        parameters = [
            f"{self.c_type(a.annotation)} {a.arg}{'=*' * (i >= required)}"
            if a.annotation
            else a.arg
            for i, a in enumerate(function.args.args)
        ]
        result = self.c_type(function.returns)
        errors = ERROR_VALUES.get(result, "")
        return f"{result} {function.name}{suffix}({', '.join(parameters)}){errors}"

    def function(self, function: ast.FunctionDef, owner: ast.ClassDef | None) -> Iterator[str]:
        yield from self.typed_locals(function, owner)
        private = "cdef inline" if owner and not self.has_subclass(owner) else "cdef"
        yield f"{private if function.name.startswith('_') else 'cpdef'} {self.signature(function)}"

    def extension_type(self, definition: ast.ClassDef, extras: list[str]) -> Iterator[str]:
        # Cython refuses a final class that overrides a method.
        if not self.has_subclass(definition) and not definition.bases:
            yield "@cython.final"
        parents = "".join(f"({ast.unparse(base)})" for base in definition.bases)
        yield f"cdef class {definition.name}{parents}:"
        inherited = self.inherited_fields(definition)
        body = [
            f"cdef {'readonly' if kind.endswith(']') else 'public'} {kind} {name}"
            for name, kind in self.fields(definition.name).items()
            if name not in inherited
        ]
        for function in filter(has_c_signature, functions_of(definition)):
            body += self.function(function, definition)
        yield from (f"    {line}" for line in body + extras or ["pass"])

    def literals(self) -> Iterator[str]:
        """Each constant is a compound literal, which C folds, and yet lets the module assign to."""
        if self.numbers:
            yield "cdef extern from *:"
        for name, kind in self.constants.items():
            number = repr(self.numbers[name]).replace("inf", "HUGE_VAL")
            yield f'    {kind} {name} "(({kind}){{{number}}})"'

    def declarations(self, extras: dict[ast.ClassDef, list[str]]) -> str:
        """`extras` are further lines for some classes."""
        blocks = [list(self.literals())]
        blocks += [list(self.extension_type(c, extras.get(c, []))) for c in self.classes.values()]
        blocks += [list(self.function(f, None)) for f, owner in self.c_functions() if not owner]
        used = set(re.findall(r"\w+", str(blocks)))
        used |= {node.name for node in ast.walk(self.tree) if isinstance(node, ast.alias)}
        foreign = sorted(used & self.homes.keys() - self.classes.keys())
        imports = [f"from {module_name(self.homes[name].path)} cimport {name}" for name in foreign]
        if f"from fzn_engine.core import {BY_HAND}" in map(ast.unparse, self.tree.body):
            imports.append(f"from fzn_engine.core cimport {BY_HAND}")
        blocks = [["cimport cython"], imports, *blocks]
        return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"

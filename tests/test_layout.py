"""The rules of the house: the direction of imports, and what the build writes."""

import ast
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import import_module

import pytest
from helpers import ROOT

from fzn_solve.cli.registration import configuration

PACKAGES = ["engine", "fzn_parser", "fzn_solve"]
BASICS = ["arrays", "double_stack", "incidence", "randomness", "rational", "sparse_set", "stack"]
ENGINE_ORDER = {
    "model": [],
    "presolve": ["model"],
    "structure": ["model"],
    "local": ["model", "structure"],
    "core": [],
    "propagators": ["core"],
    "lp": ["core", "propagators"],
    "posting": ["model", "core", "propagators", "lp"],
    "search": ["core"],
    "branching": ["core", "search"],
}
ENGINE_ORDER["portfolio"] = list(ENGINE_ORDER)
ENGINE_ORDER["solver"] = list(ENGINE_ORDER)
MAY_IMPORT = {
    **{
        f"engine/{folder}": [f"fzn_engine.{name}" for name in [*BASICS, *left, folder]]
        for folder, left in ENGINE_ORDER.items()
    },
    "fzn_parser": ["fzn_parser"],
    "fzn_solve/translate": [
        *("fzn_parser", "fzn_engine.arrays", "fzn_engine.rational", "fzn_engine.model"),
        *("fzn_solve.translate", "fzn_solve.errors"),
    ],
    "fzn_solve/run": [
        *("fzn_parser", "fzn_engine", "fzn_solve.translate"),
        *("fzn_solve.run", "fzn_solve.checker", "fzn_solve.errors", "fzn_solve.version"),
    ],
    "fzn_solve/checker": ["fzn_parser", "fzn_solve.checker", "fzn_solve.errors"],
}


def module_name(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    return name.replace("engine", "fzn_engine", 1)


def own_imports(path):
    """What is imported from a module may be a module too."""
    for node in ast.walk(ast.parse(path.read_text())):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
            names = [name if name in MODULES else node.module for name in names]
        yield from (name for name in names if name.startswith(("engine", "fzn_")))


MODULES = {module_name(path): path for name in PACKAGES for path in (ROOT / name).rglob("*.py")}


@pytest.mark.parametrize(("folder", "allowed"), MAY_IMPORT.items())
def test_imports_run_one_way(folder, allowed):
    found = {name for path in (ROOT / folder).rglob("*.py") for name in own_imports(path)}
    assert found and not {name for name in found if not name.startswith(tuple(allowed))}


def test_imports_make_no_circle():
    """Those inside a function count too, and those that only the type checker makes."""
    imports = {name: set(own_imports(path)) for name, path in MODULES.items()}
    assert len(list(TopologicalSorter(imports).static_order())) > 300


def test_every_declared_module_is_compiled():
    for folder, names in tomllib.loads((ROOT / "compiled.toml").read_text()).items():
        for name in names:
            assert import_module(module_name(ROOT / folder / f"{name}.py")).__file__.endswith(".so")


def test_the_shipped_configuration_has_every_option():
    assert (ROOT / "share/minizinc/solvers/fzn-solve.msc").read_text() == configuration()


def test_solving_imports_nothing_heavy():
    text = "var 1..3: x; var 1..3: y; constraint int_lt(x,y); solve maximize x;"
    code = f"import sys, fzn_solve; fzn_solve.solve_text({text!r}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "fzn_engine.core.store" in loaded
    assert not {"lark", "minizinc", "distributed", "plotly", "jinja2", "tqdm", "psutil"} & {*loaded}
    assert not {"numpy", "fzn_engine.lp", "fzn_engine.local"} & {*loaded}

"""Compile every module that has a .pxd file, and compute the parser's tables.

FZN_SOLVE_CHECKED=1 builds with index checks on, for hunting memory errors.
"""

import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("FZN_SOLVE_CHECKED") == "1"
CORES = os.cpu_count() or 1
# Cython's memoryview support is generated once, in this module, and not once a module.
SHARED = "fzn_parser._cython_runtime"
FLAGS = ["-O3", "-g0"]

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": CHECKED,
    "wraparound": False,
    "initializedcheck": CHECKED,
    "auto_pickle": False,
    "binding": False,
}


def extensions() -> list[Extension]:
    found = [Extension(SHARED, ["build/c/_cython_runtime.c"], extra_compile_args=FLAGS)]
    for package in ("engine", "fzn_parser", "fzn_solve"):
        for declarations in sorted(Path(package).rglob("*.pxd")):
            name = ".".join(declarations.with_suffix("").parts)
            source = str(declarations.with_suffix(".py"))
            found.append(Extension(name, [source], extra_compile_args=FLAGS))
    return found


if __name__ == "__main__":
    Path("build/c").mkdir(parents=True, exist_ok=True)
    runpy.run_path("fzn_parser/grammar.py")["save_tables"]()
    setup(
        ext_modules=cythonize(
            extensions(),
            build_dir="build/checked" if CHECKED else "build/c",
            compiler_directives=DIRECTIVES,
            nthreads=CORES,
            shared_utility_qualified_name=SHARED,
        ),
        options={"build_ext": {"parallel": CORES}},
    )

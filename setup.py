"""Compile the modules of compiled.toml, and compute the parser's tables.

FZN_SOLVE_CHECKED=1 builds with index checks on, for hunting memory errors.
"""

import os
import runpy
import shlex
import shutil
import sys
import sysconfig
from importlib import import_module
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.modified import newer_group

CHECKED = os.environ.get("FZN_SOLVE_CHECKED") == "1"
CORES = os.cpu_count() or 1
# Cython's memoryview support is generated once, in this module, and not once a module.
SHARED = "fzn_parser._cython_runtime"
IS_POSIX = os.name == "posix"
FLAGS = ["-O0" if CHECKED else "-O3", "-g0"] if IS_POSIX else []
PACKAGES = {"engine": "fzn_engine", "fzn_parser": "fzn_parser", "fzn_solve": "fzn_solve"}
BUILD = Path("build/checked" if CHECKED else "build/c")
STAGED = Path("build/plain" if CHECKED else "build/inlined")
NAMES = Path("build/names")
LIBRARY = Path("mznlib")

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


class Compile(build_ext):
    """Says how far it is, and what is missing where the compiler's failure would be obscure."""

    def run(self) -> None:
        compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
        advice = "Debian: apt-get install gcc python3-dev; macOS: xcode-select --install"
        if IS_POSIX and not shutil.which(compiler):
            sys.exit(
                f"fzn-solve needs a C compiler to build, and there is no '{compiler}' ({advice})"
            )
        if not Path(sysconfig.get_path("include"), "Python.h").exists():
            sys.exit(f"fzn-solve needs Python's C headers to build ({advice})")
        self.parallel = CORES
        # Pip would build in a temporary folder, and leave nothing for the next build to reuse.
        target, self.build_lib = self.build_lib, str(BUILD / "compiled")
        super().run()
        for module in [] if self.inplace else self.extensions:
            name = self.get_ext_filename(module.name)
            self.mkpath(str(Path(target, name).parent))
            self.copy_file(str(Path(self.build_lib, name)), str(Path(target, name)))
        self.build_lib = target

    def build_extension(self, module: Extension) -> None:
        if newer_group([*module.sources, *module.depends], self.get_ext_fullpath(module.name)):
            place = f"{self.extensions.index(module) + 1}/{len(self.extensions)}"
            print(f"[{place}] Compiling {module.name}\n", end="", flush=True)
        super().build_extension(module)


def dotted_name(path: Path) -> str:
    return ".".join([PACKAGES[path.parts[0]], *path.parts[1:]])


def packages() -> list[str]:
    markers = [path for folder in PACKAGES for path in Path(folder).rglob("__init__.py")]
    return [*sorted(dotted_name(path.parent) for path in markers), "fzn_solve.replay.templates"]


def data_files() -> list[tuple[str, list[str]]]:
    """The solver configuration, and each folder of the MiniZinc library."""
    folders = sorted({path.parent for path in LIBRARY.rglob("*.mzn")})
    return [("share/minizinc/solvers", ["share/minizinc/solvers/fzn-solve.msc"])] + [
        (
            str("share/minizinc/fzn-solve" / folder.relative_to(LIBRARY)),
            sorted(map(str, folder.glob("*.mzn"))),
        )
        for folder in folders
    ]


def link_engine() -> None:
    """Mypy looks for a package in a folder of its own name."""
    NAMES.mkdir(parents=True, exist_ok=True)
    if not (link := NAMES / PACKAGES["engine"]).is_symlink():
        link.symlink_to("../../engine")


def extensions() -> list[Extension]:
    found = [Extension(SHARED, ["build/c/_cython_runtime.c"], extra_compile_args=FLAGS)]
    sys.path.insert(0, "scripts")
    for name, source in import_module("stage").stage(STAGED, inlines=not CHECKED).items():
        found.append(Extension(name, [str(source)], extra_compile_args=FLAGS))
    return found


if __name__ == "__main__":
    if sys.maxsize < 2**32:
        sys.exit("fzn-solve needs a Python of 64 bits")
    Path("build/c").mkdir(parents=True, exist_ok=True)
    runpy.run_path("scripts/parser_tables.py", run_name="__main__")
    if IS_POSIX:
        link_engine()
    setup(
        packages=packages(),
        data_files=data_files(),
        ext_modules=cythonize(
            extensions(),
            build_dir=str(BUILD),
            include_path=[str(STAGED)],
            compiler_directives=DIRECTIVES,
            nthreads=CORES,
            shared_utility_qualified_name=SHARED,
        ),
        cmdclass={"build_ext": Compile},
    )

"""Lay out what Cython compiles: each module of compiled.toml, with its .pxd file."""

import tomllib
from pathlib import Path

from declare import BY_HAND, ROOT, Declarer, module_file, module_name
from inline import inlined_methods, with_inlined_calls


def _write(path: Path, text: str) -> None:
    """A file that is up to date keeps its time, and is not rebuilt."""
    if not path.exists() or text != path.read_text("utf-8"):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def stage(folder: Path, inlines: bool) -> dict[str, Path]:
    """Return each module's file, by its name."""
    listed = tomllib.loads((ROOT / "compiled.toml").read_text("utf-8"))
    paths = [ROOT / place / f"{name}.py" for place, names in listed.items() for name in names]
    homes: dict[str, Declarer] = {}
    files = {}
    for home in [Declarer(path, homes) for path in paths]:
        name = module_name(home.path)
        files[name] = file = folder.joinpath(*name.split(".")).with_suffix(".py")
        _write(file, with_inlined_calls(home) if inlines else home.text)
        extras = {c: [*inlined_methods(home, c)] for c in home.classes.values() if inlines}
        _write(file.with_suffix(".pxd"), home.declarations(extras))
        for package in file.relative_to(folder).parents[:-1]:
            _write(folder / package / "__init__.py", "")
    by_hand = ROOT / "engine" / "core" / f"{BY_HAND}.pxd"
    _write(folder / "fzn_engine" / "core" / by_hand.name, by_hand.read_text("utf-8"))
    _forget_all_but(files, folder)
    return files


def _forget_all_but(files: dict[str, Path], folder: Path) -> None:
    """A module that is no longer compiled must not be hidden by its old build."""
    for old in folder.rglob("*.pxd"):
        name = ".".join(old.relative_to(folder).with_suffix("").parts)
        if name not in files and old.stem != BY_HAND:
            source = Path(module_file(name))
            for stale in [old, *source.parent.glob(f"{source.stem}.*.so")]:
                stale.unlink()

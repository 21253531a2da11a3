"""Make a suite of a folder: pair each model with the data files that it accepts."""

import os
import re
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tqdm import tqdm

from fzn_solve.errors import ReplayError
from fzn_solve.replay.driver import find_driver, interface_of
from fzn_solve.replay.instance import Instance, with_includes

DATA_SUFFIXES = (".dzn", ".json")


class Pairing:
    """Data belongs to the models of the nearest folder, at or above it, that has any."""

    def __init__(self, root: Path, wanted: Callable[[str], bool]) -> None:
        self.root = root.resolve()
        self.wanted = wanted
        self.left_out: dict[Path, str] = {}  # and why
        self.models: dict[Path, list[Path]] = {}  # by folder
        self.data: dict[Path, list[Path]] = {}  # by the folder of their models
        find_driver()
        for folder, subfolders, names in os.walk(self.root):
            subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
            self._note([Path(folder, name) for name in sorted(names) if not name.startswith(".")])

    def _note(self, paths: list[Path]) -> None:
        for model in self._whole_models([path for path in paths if path.suffix == ".mzn"]):
            self.models.setdefault(model.parent, []).append(model)
        for path in paths:
            if path.suffix in DATA_SUFFIXES:
                home = next((folder for folder in path.parents if folder in self.models), None)
                if home is not None:
                    self.data.setdefault(home, []).append(path)
                elif self.wanted(self._name(path)):
                    self.left_out[path] = "there is no model in its folder or above"

    def _whole_models(self, paths: list[Path]) -> list[Path]:
        texts, included = {}, set()
        for path in paths:
            try:
                files = with_includes(path)
            except ReplayError as error:
                self.left_out[path] = str(error).removeprefix(f"{path}: ")
                continue
            texts[path] = b"\n".join(files.values())
            included |= files.keys() - {path}
        models = []
        for path, text in texts.items():
            if path not in included and re.search(rb"^[^%\n]*\bsolve\b", text, re.M):
                models.append(path)
            elif path not in included and self.wanted(self._name(path)):
                self.left_out[path] = "it has no solve item"
        return models

    def _name(self, path: Path) -> str:
        name = path.relative_to(self.root).with_suffix("").as_posix()
        return f"{self.root.name}/{name}" if self.root in self.models else name

    def _pair_name(self, model: Path, data: Path) -> str:
        name = self._name(data)
        stems = [other.with_suffix("") for other in self.data[model.parent]]
        if stems.count(data.with_suffix("")) > 1:
            name += data.suffix
        return f"{name}@{model.stem}" if len(self.models[model.parent]) > 1 else name

    def instances(self, jobs: int) -> list[Instance]:
        models = [model for group in self.models.values() for model in group]
        pairs = {
            model: [
                Instance(name, model, data)
                for data in self.data.get(model.parent, [])
                if self.wanted(name := self._pair_name(model, data))
            ]
            for model in models
        }
        alone = [Instance(self._name(model), model) for model in models]
        alone = [one for one in alone if pairs[one.model] or self.wanted(one.name)]
        found, tried = [], []
        for instance, outcome in zip(alone, _analyse_all(alone, jobs, "models")):
            if isinstance(outcome, Instance):
                found += [outcome] if self.wanted(outcome.name) else []
                for pair in pairs[instance.model]:
                    self._refuse(pair, "it needs no data")
            elif pairs[instance.model]:
                tried += pairs[instance.model]
            else:
                self.left_out[instance.model] = outcome
        for instance, outcome in zip(tried, _analyse_all(tried, jobs, "data")):
            if isinstance(outcome, Instance):
                found.append(outcome)
            else:
                self._refuse(instance, outcome)
        for instance in found:
            self.left_out.pop(instance.data or instance.model, None)
        for model in {pair.model for pair in tried} - {instance.model for instance in found}:
            self.left_out[model] = "it accepts none of the data"
        return sorted(found, key=lambda instance: instance.name)

    def _refuse(self, pair: Instance, why: str) -> None:
        assert pair.data is not None
        self.left_out[pair.data] = f"{pair.model.name} does not take it: {why}"


def _analyse(instance: Instance) -> Instance | str:
    """The instance with its kind, or why MiniZinc does not accept it."""
    try:
        kind, missing = interface_of([path for path in (instance.model, instance.data) if path])
    except ReplayError as error:
        return str(error)
    if missing:
        return f"no data gives {', '.join(missing[:5])}" + ", ..." * (len(missing) > 5)
    return Instance(instance.name, instance.model, instance.data, kind)


def _analyse_all(instances: list[Instance], jobs: int, label: str) -> list[Instance | str]:
    pool = ThreadPoolExecutor(jobs)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            outcomes = pool.map(_analyse, instances)
            return list(tqdm(outcomes, label, len(instances), leave=False, disable=None))
    finally:
        pool.shutdown(cancel_futures=True)

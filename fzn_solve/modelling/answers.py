"""Solutions and results in which a model's own variables and expressions can be looked up."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fzn_solve.api import Result, Solution
from fzn_solve.modelling.arrays import Array
from fzn_solve.modelling.expressions import Call, Global, ModelError, Scaled, Sum, Test, Variable
from fzn_solve.modelling.functions import FUNCTIONS, RELATIONS

LOGIC: dict[str, Any] = {
    "and": all,
    "or": any,
    "xor": lambda v: sum(v) % 2,
    "not": lambda v: not v[0],
}


def evaluate(thing: Any, values: dict[Variable, Any]) -> Any:
    """An array gives one of NumPy's, and a list, a tuple or a dict one of its own kind."""
    match thing:
        case Variable():
            if thing not in values:
                raise ModelError(f"{thing!r} is of another model, or newer than this solution")
            return values[thing]
        case Scaled():
            return thing.factor * evaluate(thing.part, values)
        case Sum():
            return sum(evaluate(thing.parts[: thing.count], values))
        case Global():
            return evaluate(thing.spelt(), values)
        case Test(name=name, arguments=parts):
            try:
                own = evaluate(parts, values)
                return bool(LOGIC[name](own) if name in LOGIC else RELATIONS[name](*own))
            except (ZeroDivisionError, ValueError):  # a function has no value
                return False
        case Call(name="where", arguments=(holds, then, otherwise)):
            return evaluate(then if evaluate(holds, values) else otherwise, values)
        case Call():
            return FUNCTIONS[thing.name][0](*evaluate(thing.arguments, values))
        case Array() | np.ndarray():
            return np.array(evaluate(np.asarray(thing).tolist(), values)).reshape(thing.shape)
        case dict():
            return {key: evaluate(one, values) for key, one in thing.items()}
        case list() | tuple():
            return getattr(thing, "_make", type(thing))(evaluate(one, values) for one in thing)
    return thing


@dataclass(frozen=True)
class ModelSolution(Solution):
    by_variable: dict[Variable, Any] = field(default_factory=dict, repr=False, compare=False)

    def __getitem__(self, thing: Any) -> Any:
        return evaluate(thing, self.by_variable)


@dataclass(frozen=True, repr=False)
class ModelResult(Result):
    """It is true if it has a solution."""

    best: ModelSolution | None = None
    solutions: list[ModelSolution] = field(default_factory=list)  # of `solve_all`
    core: list[Any] | None = None  # assumptions, as they were given, that cannot all hold

    def __bool__(self) -> bool:
        return self.best is not None

    def __getitem__(self, thing: Any) -> Any:
        if self.best is None:
            raise ModelError(f"there is no solution to read: the status is {self.status.value}")
        return self.best[thing]

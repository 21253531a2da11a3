"""Check a solution against the parsed model. It shares no code with the engine."""

from collections.abc import Callable, Sequence
from typing import Any

from fzn_parser.model import Constraint, Expression, IntSet, Model, Reference
from fzn_solve.checker.builtins import BUILTINS, RELATIONS, has, is_subset
from fzn_solve.checker.globals import GLOBALS
from fzn_solve.errors import WrongSolutionError

# These are reified under their own name, when they have this many arguments.
REIFIED_AT = {"bool_and": 3, "bool_or": 3, "bool_xor": 3, "array_bool_and": 2, "array_bool_or": 2}


def meaning(predicate: str, arity: int) -> Callable[..., object]:
    """A function that says whether values satisfy a predicate. A set is a tuple of ranges."""
    name, _, suffix = predicate.rpartition("_")
    if suffix == "imp":
        return lambda *values: not values[-1] or RELATIONS[name](*values[:-1])
    if suffix == "reif" or REIFIED_AT.get(predicate) == arity:
        relation = RELATIONS[name if suffix == "reif" else predicate]
        return lambda *values: bool(relation(*values[:-1])) == values[-1]
    return RELATIONS.get(predicate) or BUILTINS.get(predicate) or GLOBALS[predicate]


def evaluate(expression: Expression, values: Sequence[Any]) -> Any:
    if isinstance(expression, Reference):
        return values[expression.number]
    if isinstance(expression, list):
        return [evaluate(element, values) for element in expression]
    return expression.ranges if isinstance(expression, IntSet) else expression


def satisfies(constraint: Constraint, values: Sequence[Any]) -> bool:
    holds = meaning(constraint.predicate, len(constraint.arguments))
    return bool(holds(*evaluate(constraint.arguments, values)))


class Checker:
    def __init__(self, model: Model) -> None:
        self.variables = list(model.variables)
        self.constraints = list(model.constraints)

    def check(self, solution: Sequence[object]) -> None:
        """Raise `WrongSolutionError` unless these values, one a variable, satisfy the model."""
        values: list[Any] = [tuple(v) if isinstance(v, list) else v for v in solution]
        for variable, value in zip(self.variables, values, strict=True):
            if variable.domain is None:
                continue
            ranges = variable.domain.ranges
            if not (is_subset(value, ranges) if isinstance(value, tuple) else has(ranges, value)):
                raise WrongSolutionError(f"{variable.name} = {value} is outside its domain")
        for number, constraint in enumerate(self.constraints, 1):
            if not satisfies(constraint, values):
                arguments = str(evaluate(constraint.arguments, values))[1:-1][:300]
                raise WrongSolutionError(
                    f"constraint {number} is false: {constraint.predicate}({arguments})"
                )

"""Check a solution against the parsed model. It shares no code with the engine."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from fzn_parser.model import Constraint, Expression, IntSet, Model, Reference
from fzn_solve.checker.builtins import BUILTINS, RELATIONS, has, is_subset
from fzn_solve.checker.floats import Whole, float_holds, is_about_floats, is_within, value_of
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


def satisfies(constraint: Constraint, values: Sequence[Any], tolerance: float = 0.0) -> bool:
    if constraint.predicate.startswith("fzn_on_restart_"):
        return True  # it speaks of the search, and not of a solution
    if constraint.predicate == "fzn_assume":
        return all(evaluate(constraint.arguments[0], values))
    if is_about_floats(constraint.predicate):
        return float_holds(constraint.predicate, evaluate(constraint.arguments, values), tolerance)
    holds = meaning(constraint.predicate, len(constraint.arguments))
    return bool(holds(*evaluate(constraint.arguments, values)))


def _holds_without_value(constraint: Constraint, values: Sequence[Any]) -> bool | None:
    """None, unless it has the result of a partial function that has none.

    A comparison of that is false, and what is worked out from it has no value either.
    """
    name, arguments = constraint.predicate, evaluate(constraint.arguments, values)
    missing = sum(one.count(None) if isinstance(one, list) else one is None for one in arguments)
    if not missing:
        return None
    if name.endswith(("_reif", "_imp")):
        return arguments[-1] is False
    if missing == 1 and name.startswith("fzs_float_") and arguments[-1] is None:
        return value_of(name.removeprefix("fzs_float_"), arguments[:-1]) is None
    return missing > 1 or name.endswith("_le")  # a bound that the compiler gave a result


class Checker:
    def __init__(self, model: Model, tolerance: float = 0.0) -> None:
        self.tolerance = tolerance
        self.float_domains = list(map(model.float_domain, range(len(model.variables))))
        self.variables = list(model.variables)
        self.constraints = list(model.constraints)
        conversions = (one.arguments[1] for one in self.constraints if one.predicate == "int2float")
        self.whole = {x.number for x in conversions if isinstance(x, Reference)}

    def check(self, solution: Sequence[object]) -> None:
        """Raise `WrongSolutionError` unless these values, one a variable, satisfy the model."""
        values: list[Any] = [tuple(v) if isinstance(v, list) else v for v in solution]
        for number in self.whole:
            if values[number] is not None and abs(values[number]) <= 2**53:
                values[number] = Whole(values[number])
        is_partial = None in values
        for number, (variable, value) in enumerate(zip(self.variables, values, strict=True)):
            if value is not None and not self._is_allowed(number, value):
                raise WrongSolutionError(f"{variable.name} = {value} is outside its domain")
        for number, constraint in enumerate(self.constraints, 1):
            holds = _holds_without_value(constraint, values) if is_partial else None
            if not (satisfies(constraint, values, self.tolerance) if holds is None else holds):
                arguments = str(evaluate(constraint.arguments, values))[1:-1][:300]
                raise WrongSolutionError(
                    f"constraint {number} is false: {constraint.predicate}({arguments})"
                )

    def _is_allowed(self, number: int, value: Any) -> bool:
        if isinstance(value, float):
            ranges = self.float_domains[number] or [(-inf, inf)]
            return abs(value) < inf and is_within(value, ranges, self.tolerance)
        if (domain := self.variables[number].domain) is None:
            return True
        if isinstance(value, tuple):
            return is_subset(value, domain.ranges)
        return has(domain.ranges, value)

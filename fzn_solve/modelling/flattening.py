"""From expressions to the predicates of a flat model."""

from typing import Any

from fzn_solve.modelling.expressions import (
    Boolean,
    Call,
    Condition,
    Expression,
    Global,
    Number,
    Scaled,
    Sum,
    Term,
    Test,
    Variable,
)
from fzn_solve.modelling.flat import Flat
from fzn_solve.modelling.functions import FUNCTIONS, RELATIONS

Literal = tuple[Any, bool]  # a Boolean variable or constant, and whether it is negated
TRUE: Literal = True, False


def _opposite(literal: Literal) -> Literal:
    x, is_negated = literal
    return (not x, False) if isinstance(x, bool) else (x, not is_negated)


def _clause(literals: list[Literal]) -> list[list[Any]]:
    return [[x for x, is_negated in literals if is_negated == sign] for sign in (False, True)]


class Flattener(Flat):
    """A function without a value makes the nearest comparison false, as in MiniZinc."""

    def __init__(self) -> None:
        super().__init__()
        self.needs: list[Any] = []  # conditions under which that comparison's functions have values
        self.results: dict[Expression, tuple[Any, list[Any]]] = {}
        self.literals: dict[Expression, Literal] = {}

    def linear(self, *pending: tuple[Number, list[Any]]) -> tuple[dict[Variable, Number], Number]:
        """The weights and the constant of some sums, each times a factor."""
        weights: dict[Variable, Number] = {}
        constant, sums = 0, list(pending)
        for factor, parts in sums:
            for part in parts:
                weight = factor
                while type(part) is Scaled:
                    weight, part = weight * part.factor, part.part
                if isinstance(part, Variable):
                    weights[part] = weights.get(part, 0) + weight
                elif type(part) is Sum:
                    sums.append((weight, part.parts[: part.count]))
                elif isinstance(part, Expression):
                    sums.append((weight, [self._result(part)]))
                else:
                    constant += weight * part
        self.own(weights)
        return {x: weight for x, weight in weights.items() if weight}, constant

    def _result(self, call: Any) -> Any:
        if isinstance(call, Condition):
            x, is_negated = self.literal(call)
            return 1 - x if is_negated else x
        if call not in self.results:
            outer, self.needs = self.needs, []
            atom = self.atom(FUNCTIONS[call.name][1](self, *call.arguments))
            self.results[call], self.needs = (atom, self.needs), outer
        self.needs += self.results[call][1]
        return self.results[call][0]

    def atom(self, term: Term) -> Any:
        """One variable or number that equals it."""
        if not isinstance(term, Expression):
            return term
        weights, constant = self.linear((1, [term]))
        if not weights or (not constant and list(weights.values()) == [1]):
            return next(iter(weights), constant)
        kind, factors, xs, side = self._row(weights, -constant, "int")
        ends = zip(*(sorted((w * x.low, w * x.high)) for x, w in weights.items()))
        known = {"ends": [constant + sum(own) for own in ends]} if kind == "int" else {}
        minus_one = self.typed(kind, -1)
        return self.define(kind, f"{kind}_lin_eq", [*factors, minus_one], [*xs, ...], side, **known)

    def integer(self, term: Term) -> Any:
        return self.typed("int", self.atom(term))

    def _row(self, weights: dict[Variable, Number], side: Number, least: str) -> tuple[Any, ...]:
        """The plainest type that serves, from the least on, and the arguments in that type."""
        factors, xs, kinds = list(weights.values()), list(weights), {x.kind for x in weights}
        is_whole = "float" not in kinds and float not in {type(side), *map(type, factors)}
        kind = "float" if not is_whole else least if kinds == {"bool"} else "int"
        xs = xs if kinds == {kind} else [self.typed(kind, x) for x in xs]
        side = self.typed("int" if is_whole else kind, side)
        return kind, factors if is_whole else list(map(float, factors)), xs, side

    def _compared(self, test: Call, is_top: bool) -> Any:
        """A predicate and its arguments, or else a truth value."""
        (left, right), relation = test.arguments, test.name
        if relation == "in":
            return "set_in", self.integer(left), right
        weights, constant = self.linear((1, [left]), (-1, [right]))
        if not weights:
            return bool(RELATIONS[relation](constant, 0))
        least = "bool" if is_top and relation != "ne" else "int"
        kind, factors, xs, side = self._row(weights, -constant, least)
        relation, side = (
            ("le", side - 1) if kind != "float" and relation == "lt" else (relation, side)
        )
        if kind == "int" and (factors == [1] or (factors == [1, -1] and not side)):
            return f"int_{relation}", *[*xs, side][:2]
        return f"{kind}_lin_{relation}", factors, xs, side

    def literal(self, condition: Any) -> Literal:
        """One that is true exactly when the condition is."""
        if isinstance(condition, bool | Boolean):
            self.own([] if isinstance(condition, bool) else [condition])
            return condition, False
        if condition not in self.literals:
            outer, self.needs = self.needs, []
            parts = [self._reified(condition), *map(self.literal, self.needs)]
            self.literals[condition], self.needs = self._all(parts), outer
        return self.literals[condition]

    def _reified(self, test: Call) -> Literal:
        if isinstance(test, Global):
            return self.literal(test.spelt())
        if test.name in RELATIONS:
            if isinstance(row := self._compared(test, is_top=False), bool):
                return row, False
            return self.define("bool", f"{row[0]}_reif", *row[1:], ...), False
        if test.name == "xor":
            odd, *rest = [*map(self.boolean, test.arguments)] or [False]
            for x in rest:
                odd = self.define("bool", "bool_xor", odd, x, ...)
            return odd, False
        parts = list(map(self.literal, test.arguments))
        every = self._all(list(map(_opposite, parts)) if test.name == "or" else parts)
        return every if test.name == "and" else _opposite(every)

    def _all(self, literals: list[Literal]) -> Literal:
        literals = [one for one in literals if one[0] is not True]
        if len(literals) < 2:
            return literals[0] if literals else TRUE
        return self.define("bool", "bool_clause_reif", *_clause(literals)[::-1], ...), True

    def boolean(self, condition: Any) -> Any:
        x, is_negated = self.literal(condition)
        return self.define("bool", "bool_not", x, ...) if is_negated else x

    def require(self, condition: Any) -> None:
        name = condition.name if isinstance(condition, Test) else ""
        if isinstance(condition, Global):
            self.post(condition.name, *map(self._argument, condition.arguments))
        elif name in RELATIONS and not isinstance(row := self._compared(condition, True), bool):
            self.post(*row)
        elif name == "and":
            self.needs += reversed(condition.arguments)
        elif condition is not True:
            parts = condition.arguments if name == "or" else [condition]
            self.post("bool_clause", *_clause(list(map(self.literal, parts))))

    def require_needs(self) -> None:
        while self.needs:
            self.require(self.needs.pop())

    def _argument(self, argument: Any) -> Any:
        if isinstance(argument, list | tuple):
            return list(map(self.integer if isinstance(argument, list) else self.boolean, argument))
        return argument if isinstance(argument, set | bool) else self.integer(argument)

"""Leave only smooth functions, and rows that hold under one condition."""

from math import inf

from fzn_engine.model.constants import ALWAYS, NEVER
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals
from fzn_engine.presolve.reals.integers import Integers
from fzn_engine.rational import ONE, ZERO, Fraction, add_to

OPPOSITES = {"<=": "<", "<": "<="}


class Pieces:
    """After scaling."""

    def __init__(self, reals: Reals, integers: Integers) -> None:
        self.reals = reals
        self.model = integers.model
        self.integers = integers

    def run(self) -> None:
        reals = self.reals
        functions, reals.functions = reals.functions, []
        reals.rewritten = list(map(self._on_own_values, reals.rewritten))
        for function in functions:
            self._split(self._on_own_values(function))
        rows, reals.rows = reals.rows, []
        for row in rows:
            if row.when != NEVER:
                reals.rows.append(row._replace(unless=NEVER))
            if row.unless != NEVER:
                self._deny(row)

    def _on_own_values(self, function: RealFunction) -> RealFunction:
        result, *arguments = map(self._unscaled, [function.result, *function.arguments])
        return function._replace(result=result, arguments=arguments)

    def _unscaled(self, x: Variable) -> Variable:
        """A function needs a variable with the real's own value."""
        if x not in self.reals.scaled:
            return x
        integer, unit, offset = self.reals.scaled[x]
        if integer and unit == 1 and not offset:
            return integer
        if x not in self.reals.stand_ins:
            ends = [unit * end + offset for end in self.integers.bounds(integer)]
            self.reals.stand_ins[x] = stand_in = self.reals.new_variable(*ends)
            if integer:
                self.reals.rows.append(RealRow({stand_in: ONE, integer: -unit}, "=", offset, 0))
        return self.reals.stand_ins[x]

    def _deny(self, row: RealRow) -> None:
        negated = {x: -weight for x, weight in row.terms.items()}
        if row.relation in OPPOSITES:
            relation = OPPOSITES[row.relation]
            self.reals.rows.append(RealRow(negated, relation, -row.side, row.origin, row.unless))
            return
        below, above = self._one_of(2, row.unless, row.origin)
        self.reals.rows.append(RealRow(row.terms, "<", row.side, row.origin, below))
        self.reals.rows.append(RealRow(negated, "<", -row.side, row.origin, above))

    def _one_of(self, count: int, when: Condition, origin: int) -> list[Condition]:
        model = self.model
        conditions = [model.new_condition() for _ in range(count)]
        model.add_clause([when ^ 1, *conditions], origin, ALWAYS, NEVER)
        return conditions

    def _split(self, function: RealFunction) -> None:
        name, _, arguments, origin = function
        if name == "absolute":
            self._extremum(function, 1, [(1, arguments[0]), (-1, arguments[0])])
        elif name in ("maximum", "minimum"):
            sign = 1 if name == "maximum" else -1
            self._extremum(function, sign, [(sign, x) for x in arguments])
        elif name == "element":
            self._element(function, arguments[0], arguments[1:])
        elif name == "power" and self._has_logarithm(*arguments):
            self.reals.rewritten.append(function)
            logarithm, product = self.reals.new_variable(), self.reals.new_variable()
            self.reals.functions += [
                RealFunction("ln", logarithm, arguments[:1], origin),
                RealFunction("product", product, [logarithm, arguments[1]], origin),
                RealFunction("exp", function.result, [product], origin),
            ]
        elif function.result in arguments and function.result in self.reals.bounds:
            # A relaxation needs a column for each, as in `x * x = x`.
            result = self.reals.new_variable(*self.reals.bounds[function.result])
            self._compare(function, (1, 1), result, "=", ALWAYS)
            self.reals.functions.append(function._replace(result=result))
        else:
            self.reals.functions.append(function)
        if name == "quotient":
            self.reals.rows.append(RealRow({arguments[1]: ONE}, "=", ZERO, origin, NEVER, ALWAYS))

    def _has_logarithm(self, base: Variable, exponent: Variable) -> bool:
        """A power of two continuous variables has no relaxation but by way of that."""
        bounds = [self.reals.bounds.get(x, (0, 0)) for x in (base, exponent)]
        return bounds[0][0] > 0 and all(low < high for low, high in bounds)

    def _compare(
        self, function: RealFunction, signs: tuple[int, int], x: Variable, relation: str, when: int
    ) -> None:
        """Compare the result with a variable, each under a sign."""
        terms = {function.result: Fraction(signs[0])}
        add_to(terms, Fraction(-signs[1]), {x: ONE})
        self.reals.rows.append(RealRow(terms, relation, ZERO, function.origin, when))

    def _extremum(self, function: RealFunction, sign: int, choices: list[tuple[int, int]]) -> None:
        """`sign * result` is the largest of some variables, each under a sign."""
        for (own, x), when in zip(choices, self._one_of(len(choices), ALWAYS, function.origin)):
            self._compare(function, (-sign, -own), x, "<=", ALWAYS)
            self._compare(function, (sign, own), x, "<=", when)
        self._confine(function.result, [(sign * own, x) for own, x in choices])
        if function.name == "absolute" and function.result in self.reals.bounds:
            self.reals.narrow(function.result, ZERO, inf)

    def _element(self, function: RealFunction, index: Variable, xs: list[Variable]) -> None:
        origin = function.origin
        for place, when in enumerate(self._one_of(len(xs), ALWAYS, origin), 1):
            row = RealRow({index: ONE}, "=", Fraction(place), origin, when, when ^ 1)
            self.integers.add_row(row)
            self._compare(function, (1, 1), xs[place - 1], "=", when)
        self._confine(function.result, [(1, x) for x in xs])

    def _confine(self, result: Variable, choices: list[tuple[int, Variable]]) -> None:
        bounds = self.reals.bounds
        ends = [
            sign * end for sign, x in choices for end in bounds.get(x) or self.integers.bounds(x)
        ]
        if ends and result in bounds:
            self.reals.narrow(result, min(ends), max(ends))

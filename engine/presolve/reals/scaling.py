"""Replace each real that is a linear function of integers by a multiple of one integer."""

from collections import defaultdict, deque
from collections.abc import Callable
from itertools import product
from math import inf

from fzn_engine.model.constants import MANY, NONE, NUMBER, VARIABLE
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals, Scaled
from fzn_engine.presolve.reals.integers import WIDEST, Integers
from fzn_engine.rational import ONE, ZERO, Fraction, Terms, add_to, common_unit

LONGEST_CONSTANT = 10**14  # its numerator times its denominator
MOST_WAYS = 20
HIGHEST_POWER = 8  # of a scaled real, that is written as products


class Scaling:
    """A function of scaled reals becomes one of integers, and an equation for its result."""

    def __init__(self, reals: Reals, integers: Integers, poll: Callable[[], None]) -> None:
        self.reals = reals
        self.model = integers.model
        self.integers = integers
        self.poll = poll
        self.rows: list[RealRow | None] = []
        self.functions: list[RealFunction | None] = []
        self.unknowns: list[int] = []  # by row: how many of its reals are not scaled
        self.rows_of: dict[Variable, list[int]] = defaultdict(list)
        self.functions_of: dict[Variable, list[int]] = defaultdict(list)
        self.due_rows: deque[int] = deque()
        self.due_functions: deque[int] = deque()

    def run(self) -> None:
        reals = self.reals
        rows = [row for row in reals.rows if not self._is_only_a_bound(row)]
        for x in list(reals.bounds):
            self._scale_if_fixed(x)
        for row in rows:
            self._add_row(row)
        for function in reals.functions:
            self._add_function(function)
        while self.due_rows or self.due_functions:
            self.poll()
            if self.due_rows:
                self._define(self.due_rows.popleft())
            elif pending := self.functions[place := self.due_functions.popleft()]:
                self.functions[place] = None if self._replace(pending) else pending
        reals.functions = list(filter(None, self.functions))
        reals.rows = [row for row in map(self._substituted, filter(None, self.rows)) if row]

    def _is_only_a_bound(self, row: RealRow) -> bool:
        is_bound = len(row.terms) == 1 and row.is_plain
        if not is_bound or not row.terms.keys() <= self.reals.bounds.keys():
            return False
        ((x, weight),) = row.terms.items()
        end, is_equation = row.side / weight, row.relation == "="
        low = end if is_equation or weight < 0 else -inf
        self.reals.narrow(x, low, end if is_equation or weight > 0 else inf)
        return row.relation != "<"

    def _scale_if_fixed(self, x: Variable) -> Variable:
        if x in self.reals.bounds and (value := self.reals.value_if_fixed(x)) is not None:
            self._scale(x, Scaled(0, ONE, value), NONE)
        return x

    def _add_row(self, row: RealRow) -> None:
        is_definition = row.is_plain and row.relation == "="
        unknowns = row.terms.keys() & self.reals.bounds.keys() if is_definition else set()
        for x in unknowns:
            self.rows_of[x].append(len(self.rows))
        if len(unknowns) == 1:
            self.due_rows.append(len(self.rows))
        self.rows.append(row)
        self.unknowns.append(len(unknowns))

    def _add_function(self, function: RealFunction) -> None:
        for x in function.arguments:
            self.functions_of[x].append(len(self.functions))
        self.due_functions.append(len(self.functions))
        self.functions.append(function)

    def _scale(self, x: Variable, scaled: Scaled, origin: int) -> None:
        for row in self.integers.confine(scaled, *self.reals.bounds.pop(x), origin):
            self._add_row(row._replace(origin=max(0, origin)))
        self.reals.scaled[x] = scaled
        self.due_functions += self.functions_of[x]
        for place in self.rows_of[x]:
            self.unknowns[place] -= 1
            if self.unknowns[place] == 1:
                self.due_rows.append(place)

    # Rows

    def _expanded(self, terms: Terms) -> tuple[Terms, Fraction]:
        """With no scaled real in it, and a constant."""
        if self.reals.scaled.keys().isdisjoint(terms):
            return dict(terms), ZERO
        total: Terms = {}
        constant = ZERO
        for x, weight in terms.items():
            if x in self.reals.bounds:  # so no other term can come to it
                total[x] = weight
                continue
            integer, unit, offset = self.reals.scaled.get(x, (x, ONE, ZERO))
            add_to(total, weight, {integer: unit} if integer else {})
            constant += weight * offset
        return total, constant

    def _substituted(self, row: RealRow) -> RealRow | None:
        """None if it has become a row of integers."""
        self.poll()
        terms, constant = self._expanded(row.terms)
        row = row._replace(terms=terms, side=row.side - constant)
        is_whole = self.reals.bounds.keys().isdisjoint(terms)
        return None if is_whole and self.integers.add_row(row) else row

    def _define(self, place: int) -> None:
        row = self.rows[place]
        if row is None or self.unknowns[place] != 1:
            return
        terms, constant = self._expanded(row.terms)
        (x,) = terms.keys() & self.reals.bounds.keys()
        weight = -terms.pop(x)
        terms = {y: other / weight for y, other in terms.items()}
        unit = common_unit(list(terms.values()))
        offset = (constant - row.side) / weight
        # A long constant has been rounded, which only a continuous variable will tolerate.
        is_long = not terms and abs(offset.numerator) * offset.denominator > LONGEST_CONSTANT
        if is_long or x in self.reals.pinned:
            return
        shift = self._cancelled_part(unit, terms, offset)
        integer = self.integers.sum_in(unit, terms, shift, row.origin)
        if integer != NONE:
            self.rows[place] = None
            self._scale(x, Scaled(integer, unit, offset - shift), row.origin)

    def _cancelled_part(self, unit: Fraction, terms: Terms, offset: Fraction) -> Fraction:
        """The whole units of an offset that a sum can cancel, which must go into its integer.

        A small real must not become two large terms, whose rounding would hide it.
        """
        weights = {x: int(w / unit) for x, w in terms.items()} if offset else {}
        if not weights or max(map(abs, weights.values())) > WIDEST:
            return ZERO
        low, high = self.integers.span(weights)
        return unit * int(max(min(0, -high), min(max(0, -low), round(offset / unit))))

    # Functions. Each method returns whether it has replaced one.

    def _equate(self, function: RealFunction, terms: Terms, constant: Fraction = ZERO) -> bool:
        total = {function.result: ONE}
        add_to(total, -ONE, terms)
        self._add_row(RealRow(total, "=", constant, function.origin))
        return True

    def _replace(self, function: RealFunction) -> bool:
        name, _, arguments, _ = function
        if name == "product":
            return self._replace_product(function, *arguments)
        if name == "power":
            return self._replace_power(function, arguments[0], arguments[1])
        if name == "quotient":
            divisor = self.reals.value_if_fixed(arguments[1])
            return bool(divisor and self._equate(function, {arguments[0]: 1 / divisor}))
        choices = arguments[name == "element" :]
        is_choice = name in ("absolute", "maximum", "minimum", "element") and bool(choices)
        is_scaled = is_choice and all(x in self.reals.scaled for x in choices)
        return is_scaled and self._replace_choice(function, choices)

    def _replace_product(self, function: RealFunction, *factors: Variable) -> bool:
        for x, y in factors, factors[::-1]:
            if (value := self.reals.value_if_fixed(x)) is not None:
                return self._equate(function, {y: value})
        if not all(x in self.reals.scaled for x in factors):
            return factors[0] != factors[1] and self._replace_by_square(function, *factors)
        first, second = (self.reals.scaled[x] for x in factors)
        whole = self.integers.product(first.integer, second.integer, function.origin)
        terms = {whole: first.unit * second.unit}
        add_to(terms, second.offset, {first.integer: first.unit})
        add_to(terms, first.offset, {second.integer: second.unit})
        return whole != NONE and self._equate(function, terms, first.offset * second.offset)

    def _replace_by_square(self, function: RealFunction, x: Variable, y: Variable) -> bool:
        """MiniZinc writes `3 * x * x` as a product of two variables, which relaxes far worse."""
        ways = [
            (abs(a * c), base, a * c, a * d + b * c, b * d)
            for (base, a, b), (other, c, d) in product(self._multiples(x), self._multiples(y))
            if base == other and base in self.reals.bounds
        ]
        if not ways:
            return False
        # Of the largest variable, since the tolerance would swallow the square of a tiny one.
        _, base, weight, slope, constant = min(ways)
        self.reals.rewritten.append(function)
        square = self.reals.new_variable(ZERO)
        self._add_function(RealFunction("product", square, [base, base], function.origin))
        return self._equate(function, {square: weight, base: slope}, constant)

    def _multiples(self, x: Variable) -> list[tuple[Variable, Fraction, Fraction]]:
        """The ways to write it as `factor * y + constant`."""
        ways = [(x, ONE, ZERO)]
        for row in (self.rows[place] for place in self.rows_of[x][:MOST_WAYS]):
            if row and len(row.terms) == 2:
                (y,) = row.terms.keys() - {x}
                ways.append((y, -row.terms[y] / row.terms[x], row.side / row.terms[x]))
        return ways

    def _replace_power(self, function: RealFunction, base: Variable, exponent: Variable) -> bool:
        reals, power = self.reals, self.reals.value_if_fixed(exponent)
        if power is None or power.denominator != 1:
            return False
        if power in (0, 1):
            return self._equate(function, {base: power}, 1 - power)
        if power > 2 and (power > HIGHEST_POWER or base not in reals.scaled):
            return False
        part, lower = base, -power if power < 0 else power - 1
        if lower > 1:
            part = reals.new_variable()
            arguments = [base, self._scale_if_fixed(reals.constant(lower))]
            self._add_function(RealFunction("power", part, arguments, function.origin))
        if power < 0:
            reals.rewritten.append(function)
            one = self._scale_if_fixed(reals.constant(ONE))
            self._add_function(function._replace(name="quotient", arguments=[one, part]))
        else:
            self._add_function(function._replace(name="product", arguments=[base, part]))
        return True

    def _replace_choice(self, function: RealFunction, choices: list[Variable]) -> bool:
        integers, name, origin = self.integers, function.name, function.origin
        sums = [self._expanded({x: ONE}) for x in choices]
        unit = common_unit([n for terms, offset in sums for n in (offset, *terms.values())])
        xs = [integers.sum_in(unit, terms, offset, origin) for terms, offset in sums]
        if NONE in xs:
            return False
        ends = [end for x in xs for end in integers.bounds(x)]
        ends = [0, *map(abs, ends)] if name == "absolute" else ends
        result = integers.new_variable(min(ends), max(ends))
        if result == NONE:
            return False
        own, array = (VARIABLE, [result]), (MANY + VARIABLE, xs)
        if name == "element":
            if all(map(self.model.is_fixed, xs)):
                name, array = "lookup", (MANY + NUMBER, [self.model.low.at[x] for x in xs])
            arguments = [(VARIABLE, function.arguments[:1]), array, own]
        else:
            arguments = [(VARIABLE, xs), own] if name == "absolute" else [own, array]
        self.model.definer.at[result] = integers.add_global(name, arguments, origin)
        return self._equate(function, {result: unit})

"""Write the float variables and constraints of a file into the reals of a model."""

from collections.abc import Callable
from functools import lru_cache
from math import inf
from typing import cast

from fzn_engine.model.constants import ALWAYS, INTEGER, NEVER, REAL
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals
from fzn_engine.rational import ONE, ZERO, Bound, Fraction, add_to
from fzn_parser.columns import Columns
from fzn_parser.constants import ARRAY, FLOAT, INFINITY, VARIABLE
from fzn_parser.floats import float_ranges
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.functions import add_rounding, guarded
from fzn_solve.translate.partial import Guards

WRITTEN_DIGITS = 12  # a number with more has been computed, and rounded to 16
LARGEST_DENOMINATOR = 100_000
ROUNDING = 2e-15
BOUND_ROUNDING = 1e-13
RELATIONS = {"eq": "=", "ne": "=", "le": "<=", "lt": "<"}
FUNCTIONS = {"times": "product", "div": "quotient", "pow": "power", "abs": "absolute"}
FUNCTIONS |= {"max": "maximum", "min": "minimum"}

Frame = tuple[int, Condition, Condition]  # of a constraint: its origin, `when` and `unless`


def _is_rounded(value: float) -> bool:
    return float(f"{value:.{WRITTEN_DIGITS}g}") != value


@lru_cache(maxsize=4096)
def exact(value: float) -> Fraction:
    """The decimal that was written, or the simple fraction that MiniZinc has rounded to it.

    It writes `x / 3` with a factor of 0.3333333333333333, and `3 * x / 5` with 0.6000000000000001.
    """
    decimal = Fraction(repr(value))
    if not _is_rounded(value) or not 1e-6 < abs(value) < 1e9:
        return decimal
    simple = decimal.limit_denominator(int(LARGEST_DENOMINATOR / max(1, abs(value)) ** 0.5))
    # Whoever writes 0.9999999999999999 does not mean 1, nor 0.3 with more or fewer than 16 digits.
    has_16_digits = float(f"{value:.15g}") != value == float(f"{value:.16g}")
    is_meant = simple.denominator == 1 or (10**17 % simple.denominator == 0 and not has_16_digits)
    return simple if not is_meant and abs(simple - decimal) < ROUNDING * abs(value) else decimal


class Floats:
    def __init__(self, variables: Declarations) -> None:
        self.variables = variables
        self.columns: Columns = variables.columns
        self.model = variables.model
        self.reals = self.model.reals = Reals(self.model)
        self.guards: dict[int, Condition] = {}  # by constraint: whether its function is defined
        self.kind = self.columns.node_kind.at
        self.value = self.columns.node_value.at

    def write_all(self, constraints: list[int], poll: Callable[[], None]) -> None:
        """After the remarks, which say whose bounds the compiler has worked out."""
        sorts = enumerate(self.model.sort.to_list())
        self.reals.bounds = {x: (-inf, inf) for x, sort in sorts if sort == REAL}
        self._read_domains(poll)
        self.guards = Guards(self.variables, poll).add_all(constraints)
        for constraint in constraints:
            poll()
            self._write_one(constraint)

    def _read_domains(self, poll: Callable[[], None]) -> None:
        for variable, text in self.columns.float_domains.items():
            poll()
            x, ranges = self.variables.numbers[variable], float_ranges(text)
            if len(ranges) == 1 and not self.model.is_decision.at[x]:
                low, high = ranges[0]
                width = high - low
                self.reals.narrow(x, -self._widened(-low, width), self._widened(high, width))
            else:
                self._restrict(x, self._ends(ranges), (0, ALWAYS, NEVER))

    def _bound(self, end: float) -> Bound:
        return end if abs(end) == inf else exact(end)

    def _ends(self, ranges: list[tuple[float, float]]) -> list[Bound]:
        return [self._bound(end) for pair in ranges for end in pair]

    def _widened(self, high: float, width: float) -> Bound:
        """By what the compiler's sums may have lost, which a large offset must not inflate."""
        if abs(high) == inf or not _is_rounded(high):
            return self._bound(high)
        lost = min(BOUND_ROUNDING * abs(high), ROUNDING * abs(high) + 1e-9 * abs(width))
        return exact(high) + Fraction(f"{lost:.2g}")

    # Arguments

    def number(self, node: int) -> Fraction:
        if self.kind[node] == FLOAT:
            return exact(cast(float, self.columns.objects[self.value[node]]))
        if abs(self.value[node]) == INFINITY:
            raise OutOfRangeError("infinity is no number; expected a finite float")
        return Fraction(self.value[node])

    def variable(self, node: int) -> Variable:
        """A constant becomes a fixed one."""
        if self.kind[node] & VARIABLE:
            return int(self.variables.numbers[self.value[node]])
        return self.reals.constant(self.number(node))

    def _parts(self, node: int) -> range:
        is_array = self.kind[node] == ARRAY
        return self.columns.elements(self.value[node]) if is_array else range(node, node + 1)

    # Constraints

    def _write_one(self, constraint: int) -> None:
        """Its place in the model is kept by a dead row, which has its conditions."""
        columns = self.columns
        name = columns.symbols.name(columns.constraint_symbol.at[constraint])
        start = columns.constraint_start.at[constraint]
        count = columns.constraint_arity.at[constraint] - name.endswith(("_reif", "_imp"))
        when, unless = self.model.when.at[constraint], self.model.unless.at[constraint]
        try:
            self._write(name, list(range(start, start + count)), (constraint, when, unless))
        except OutOfRangeError as error:
            raise columns.constraint_error(constraint, f"bad '{name}': {error}") from None

    def _write(self, name: str, nodes: list[int], frame: Frame) -> None:
        origin = frame[0]
        words = name.removeprefix("fzs_").removesuffix("_reif").removesuffix("_imp").split("_")
        match words, nodes:
            case ["int2float"], [x, y]:
                self._add_row([(ONE, x), (-ONE, y)], "eq", frame)
            case ["float", "lin", relation], [weights, xs, side]:
                terms = zip(map(self.number, self._parts(weights)), self._parts(xs))
                self._add_row([*terms, (-ONE, side)], relation, frame)
            case ["float", "plus"], [x, y, z]:
                self._add_row([(ONE, x), (ONE, y), (-ONE, z)], "eq", frame)
            case ["float", relation], [x, y] if relation in RELATIONS:
                self._add_row([(ONE, x), (-ONE, y)], relation, frame)
            case ["float", "set", "in"], [x, members]:
                ranges = float_ranges(str(self.columns.objects[self.value[members]]))
                self._restrict(self.variable(x), self._ends(ranges), frame)
            case ["float", "dom" | "in"], [x, *ends]:
                numbers: list[Bound] = [self.number(n) for end in ends for n in self._parts(end)]
                self._restrict(self.variable(x), numbers, frame)
            case ["float", "floor" | "ceil" | "round" as way], [x, n]:
                add_rounding(self.reals, way, self.variable(x), self.variables.variable(n), origin)
            case ["array", *_, "element"], [index, xs, result]:
                place = self.variables.variable(index)
                self._add_function("element", result, [place], xs, origin)
            case ["array", "float", kind], [result, xs]:
                self._add_function(kind, result, [], xs, origin)
            case ["float", kind], [*arguments, result]:
                inputs = list(map(self.variable, arguments))
                function = RealFunction(
                    FUNCTIONS.get(kind, kind), self.variable(result), inputs, origin
                )
                if origin in self.guards:
                    function = guarded(self.model, self.reals, function, self.guards[origin])
                self.reals.functions.append(function)

    def _add_row(self, pairs: list[tuple[Fraction, int]], relation: str, frame: Frame) -> None:
        terms: dict[Variable, Fraction] = {}
        side = ZERO
        for weight, node in pairs:
            if not self.kind[node] & VARIABLE:
                side -= weight * self.number(node)
            elif (x := self.variable(node)) in terms:
                add_to(terms, weight, {x: ONE})
            elif weight:
                terms[x] = weight
        origin, when, unless = frame
        conditions = (unless, when) if relation == "ne" else (when, unless)
        self.reals.rows.append(RealRow(terms, RELATIONS[relation], side, origin, *conditions))

    def _add_function(
        self, name: str, result: int, first: list[Variable], xs: int, origin: int
    ) -> None:
        arguments = first + list(map(self.variable, self._parts(xs)))
        self.reals.functions.append(RealFunction(name, self.variable(result), arguments, origin))

    def _restrict(self, x: Variable, ends: list[Bound], frame: Frame) -> None:
        """To some ranges, each given by its two ends."""
        reals, model, (origin, when, unless) = self.reals, self.model, frame
        ranges = [(low, high) for low, high in zip(ends[::2], ends[1::2]) if low <= high]
        if ranges and (when, unless) == (ALWAYS, NEVER):
            reals.narrow(x, min(low for low, _ in ranges), max(high for _, high in ranges))
            if len(ranges) == 1:
                return
            if all(low == high for low, high in ranges):
                points = [reals.constant(Fraction(low)) for low, _ in ranges]
                index = model.add_variable(INTEGER, 1, len(points))
                reals.functions.append(RealFunction("element", x, [index, *points], origin))
                return
        inside = [reals.is_between(x, low, high, origin) for low, high in ranges]
        model.add_clause(inside, origin, when, unless)

"""Whether a model could have a solution beyond the range, when it has none within it.

The engine takes the end of the range for a bound like any other. Here a bound that the model does
not give is infinite, so what is shown here is shown of the model itself.
"""

from collections import deque
from collections.abc import Callable, Mapping
from math import ceil, floor, inf, lcm, prod

from fzn_engine.model.constants import (
    ALWAYS,
    FIRST_GLOBAL,
    LIMIT,
    LINEAR,
    MANY,
    NUMBER,
    RANGES,
    REAL,
    SET,
    UNLIMITED,
    VARIABLE,
)
from fzn_engine.model.kinds import CONFINED, FACTOR, NAMES, RECORDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import Definition, RealRow, Reals
from fzn_engine.rational import Bound, Fraction, common_unit
from fzn_engine.stack import Stack

Interval = tuple[float, float]  # of exact integers, or infinite
Rational = int | Fraction

VISITS = 20  # for each constraint, after which bounds are taken to creep
VAST = 2**200  # a larger bound is as good as none


def constraints_on(model: Model, variables: set[Variable]) -> dict[int, list[Variable]]:
    """Those that have some of the variables, each with the ones that it has."""
    found, scope = {}, Stack()
    for constraint in range(model.constraint_count):
        model.list_variables(constraint, scope)
        if common := variables.intersection(scope.to_list()):
            found[constraint] = sorted(common)
    return found


def _times(a: float, b: float) -> float:
    return a * b if a and b else 0


def _outward(low: Bound, high: Bound) -> Interval:
    return floor(low) if low > -VAST else -inf, ceil(high) if high < VAST else inf


class OpenEnds:
    """For a model that only the passes on reals have seen.

    The rows and functions of the reals are numbered after the model's own constraints. A real's
    bounds are rounded outward, since only their size matters.
    """

    def __init__(self, model: Model, reals: Reals | None, poll: Callable[[], None]) -> None:
        self.model = model
        self.poll = poll
        sides = set(model.open_sides)
        self.integers = sorted({side >> 1 for side in sides})
        self.bounds: dict[Variable, Interval] = {}
        for x in self.integers + [goal.variable for goal in model.goals]:
            low = -inf if 2 * x in sides else model.low.at[x]
            self.bounds[x] = low, inf if 2 * x + 1 in sides else model.high.at[x]
        self.scopes = constraints_on(model, set(self.bounds))
        self.of_reals: dict[int, Definition] = {}
        if reals is not None:
            self._add_reals(reals)
        self.uses: dict[Variable, list[int]] = {x: [] for x in self.bounds}
        for constraint, scope in self.scopes.items():
            for x in scope:
                self.uses[x].append(constraint)
        self.pending = deque(self.scopes)
        self.is_pending = set(self.scopes)
        self.is_empty = False

    def _add_reals(self, reals: Reals) -> None:
        self.bounds |= {x: _outward(*ends) for x, ends in reals.bounds.items()}
        definitions: list[Definition] = [*reals.rows, *reals.functions]
        self.of_reals = dict(enumerate(definitions, self.model.constraint_count))
        for number, one in self.of_reals.items():
            self.poll()
            xs = one.terms if isinstance(one, RealRow) else {one.result, *one.arguments}
            self.scopes[number] = [x for x in xs if x in self.bounds]

    def interval(self, x: Variable) -> Interval:
        return self.bounds.get(x) or (self.model.low.at[x], self.model.high.at[x])

    def size(self, x: Variable) -> float:
        return max(map(abs, self.interval(x)))

    def narrow(self, x: Variable, low: float, high: float) -> None:
        old = self.interval(x)
        low = max(old[0], min(low, VAST)) if low > -VAST else old[0]
        high = min(old[1], max(high, -VAST)) if high < VAST else old[1]
        self.is_empty |= low > high
        if x in self.bounds and (low, high) != old and low <= high:
            self.bounds[x] = low, high
            self.pending += [other for other in self.uses[x] if other not in self.is_pending]
            self.is_pending.update(self.uses[x])

    def loose(self) -> list[Variable]:
        """The integers that propagation cannot keep within the range."""
        for _ in range(VISITS * len(self.scopes)):
            if self.pending and not self.is_empty:
                self.poll()
                self.is_pending.remove(constraint := self.pending.popleft())
                self._propagate(constraint)
        return [] if self.is_empty else [x for x in self.integers if self.size(x) > LIMIT]

    def room(self) -> float:
        """If this is not negative, each solution has one within the range that differs only in
        what is loose. That stays so with one more bound, up to this size, on any variable."""
        room, seen = inf, set[Variable]()
        for first in (x for x in self.loose() if x not in seen):
            seen.update(group := self._tied_to(first))
            factor, side = self._least_solution_size(group)
            room = min(room, LIMIT // factor - 1 if factor * (1 + side) <= LIMIT else -1)
        return room

    def _tied_to(self, first: Variable) -> set[Variable]:
        """With all that is not loose fixed, each such group is a problem of its own."""
        group, pending, seen = {first}, [first], set[int]()
        for x in pending:
            self.poll()
            for constraint in set(self.uses[x]) - seen:
                seen.add(constraint)
                fresh = {y for y in self.scopes[constraint] if self.size(y) > LIMIT} - group
                group |= fresh
                pending += fresh
        return group

    # Bounds

    def _in_role(self, constraint: int, role: int) -> list[Variable]:
        arguments = self.model.arguments(constraint)
        places = RECORDS[self.model.kind.at[constraint]].places(role)
        return [x for k in places for x in arguments[k]]

    def _propagate(self, constraint: int) -> None:
        model = self.model
        if constraint in self.of_reals:
            return self._propagate_real(self.of_reals[constraint])
        if model.when.at[constraint] != ALWAYS or LINEAR < model.kind.at[constraint] < FIRST_GLOBAL:
            return
        if model.kind.at[constraint] == LINEAR:
            terms = model.terms(constraint)
            for sign, side in (1, model.most.at[constraint]), (-1, -model.least.at[constraint]):
                if side != UNLIMITED:
                    self._propagate_row({x: sign * w for x, w in terms.items()}, side)
            return
        for x in self._in_role(constraint, CONFINED):
            reach = self._constants_of(constraint, inf)
            self.narrow(x, -reach, reach)
        self._propagate_function(NAMES[model.kind.at[constraint]], model.arguments(constraint))

    def _propagate_real(self, one: Definition) -> None:
        if not isinstance(one, RealRow):
            if one.name == "product":
                self._propagate_function("product", [[x] for x in (*one.arguments, one.result)])
        elif one.when == ALWAYS:
            scale = lcm(one.side.denominator, *(w.denominator for w in one.terms.values()))
            for factor in (scale, -scale) if one.relation == "=" else (scale,):
                terms = {x: int(factor * weight) for x, weight in one.terms.items()}
                if max(map(abs, [int(factor * one.side), *terms.values()])) < VAST:
                    self._propagate_row(terms, int(factor * one.side))

    def _propagate_row(self, terms: dict[Variable, int], most: int) -> None:
        least = {x: weight * self.interval(x)[weight < 0] for x, weight in terms.items()}
        infinite = [x for x in terms if least[x] == -inf]
        if len(infinite) > 1:
            return
        finite = {x: value for x, value in least.items() if value != -inf}
        slack = most - sum(finite.values())
        for x in infinite or terms:
            limit, rest = divmod(slack + finite.get(x, 0), abs(terms[x]))
            limit += bool(rest) and self.model.sort.at[x] == REAL
            self.narrow(x, *((-inf, limit) if terms[x] > 0 else (-limit, inf)))

    def _propagate_function(self, kind: str, arguments: list[list[int]]) -> None:
        match kind, arguments:
            case "member", [[x], [members]] if ranges := self.model.ranges(members):
                low, high = ranges[0][0], ranges[-1][1]
                self.narrow(x, low if low > -UNLIMITED else -inf, high if high < UNLIMITED else inf)
            case "absolute", [[x], [result]]:
                self.narrow(result, 0, self.size(x))
                self.narrow(x, -self.size(result), self.size(result))
            case "product", [[x], [y], [result]]:
                corners = [_times(a, b) for a in self.interval(x) for b in self.interval(y)]
                self.narrow(result, 0 if x == y else min(corners), max(corners))
                for factor, other in (x, y), (y, x):
                    if x == y or not self.interval(other)[0] <= 0 <= self.interval(other)[1]:
                        self.narrow(factor, -self.size(result), self.size(result))
            case "quotient", [[x], _, [result]]:
                self.narrow(result, -self.size(x), self.size(x))
            case "remainder", [[x], [y], [result]]:
                reach = min(self.size(x), self.size(y))
                self.narrow(result, -reach, reach)
            case "power", [[x], [y], [result]] if self.size(y) < 200 and self.size(x) <= LIMIT:
                reach = max(1, self.size(x)) ** self.size(y)
                self.narrow(result, -reach, reach)
            case ("element", [_, xs, [result]]) | (("maximum" | "minimum"), [[result], xs]) if xs:
                lows, highs = zip(*map(self.interval, xs))
                self.narrow(result, min(lows), max(highs))
                least, most = self.interval(result)
                for x in xs if kind != "element" else []:
                    self.narrow(x, *((-inf, most) if kind == "maximum" else (least, inf)))

    def _constants_of(self, constraint: int, endless: float) -> float:
        """Their sizes and the arrays' lengths, added up. A set without end counts as `endless`."""
        model = self.model
        total: float = 0
        for i, words in enumerate(model.arguments(constraint), model.start.at[constraint]):
            form = model.weight.at[i] & ~MANY
            total += len(words)
            if form == NUMBER:
                total += sum(map(abs, words))
            elif form in (SET, RANGES):
                ends = [abs(end) for s in words for pair in model.ranges(s) for end in pair]
                total += sum(end + 1 if end < UNLIMITED else endless for end in ends)
        return total

    # Solutions that need not be far

    def _least_solution_size(self, loose: set[Variable]) -> tuple[float, float]:
        """A factor and a side. If there is a solution, one is within `factor * (1 + side)`.

        With the other variables and all choices fixed, rows over n variables are left. By von zur
        Gathen and Sieveking, they have a solution within n + 1 times their largest subdeterminant,
        if any. Only a row that is no plain difference can multiply that, by at most its norm.
        """
        sides = [abs(end) for x in loose for end in self.bounds[x] if abs(end) != inf]
        norms, count = [], len(loose)
        for constraint in {constraint for x in loose for constraint in self.uses[x]}:
            self.poll()
            norm, side = self._measure(constraint, loose)
            norms.append(norm)
            sides.append(side)
            # A remainder brings an unseen quotient, and a quotient an unseen remainder.
            if constraint not in self.of_reals:
                count += NAMES[self.model.kind.at[constraint]] in ("remainder", "quotient")
        largest = sorted((norm for norm in norms if norm > 1), reverse=True)[:count]
        if len(largest) > 62 or max([*largest, *sides], default=0) > LIMIT:
            return inf, 0
        return min((count + 1) ** 2 * prod(largest), VAST), max(sides, default=0)

    def _measure_row(
        self, terms: Mapping[Variable, Rational], side: Rational, loose: set[Variable]
    ) -> tuple[float, float]:
        own = [Fraction(weight) for x, weight in terms.items() if x in loose]
        unit = common_unit(own)
        weights = sorted(int(weight / unit) for weight in own)
        rest = sum(abs(Fraction(w)) * int(self.size(x)) for x, w in terms.items() if x not in loose)
        return 1 if weights == [-1, 1] else sum(map(abs, weights)), ceil((rest + side) / unit)

    def _measure(self, constraint: int, loose: set[Variable]) -> tuple[float, float]:
        """The norm of the row that a constraint may come to, and the size of its side."""
        model = self.model
        if one := self.of_reals.get(constraint):
            if not isinstance(one, RealRow):
                return inf, 0
            return self._measure_row(one.terms, abs(one.side), loose)
        if model.kind.at[constraint] < FIRST_GLOBAL:
            sides = model.least.at[constraint], model.most.at[constraint]
            size = 1 + sum(abs(side) for side in sides if abs(side) != UNLIMITED)
            return self._measure_row(model.terms(constraint), size, loose)
        kind, arguments = NAMES[model.kind.at[constraint]], model.arguments(constraint)
        numbers = self._variables_of(constraint)
        rest = sum(self.size(x) for x in numbers if x not in loose)
        if loose.intersection(self._in_role(constraint, FACTOR)):
            return inf, 0
        if kind in ("product", "quotient", "remainder"):
            factors = [arguments[1][0], arguments[0][0]] if kind == "product" else arguments[1]
            return 2 + min(map(self.size, factors)), rest * rest
        side = rest + self._constants_of(constraint, 0)
        return 2 if kind == "absolute" else 1, side * side if "knapsack" in kind else side

    def _variables_of(self, constraint: int) -> list[Variable]:
        model = self.model
        arguments = enumerate(model.arguments(constraint), model.start.at[constraint])
        return [
            x for i, words in arguments if model.weight.at[i] & ~MANY == VARIABLE for x in words
        ]

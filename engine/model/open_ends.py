"""Whether a model could have a solution beyond the range, when it has none within it.

The engine takes the end of the range for a bound like any other. Here a bound that the model does
not give is infinite, so what is shown here is shown of the model itself.
"""

from collections import deque
from collections.abc import Callable
from math import inf, prod

from fzn_engine.model.constants import (
    ALWAYS,
    FIRST_GLOBAL,
    LIMIT,
    LINEAR,
    MANY,
    NUMBER,
    RANGES,
    SET,
    UNLIMITED,
    VARIABLE,
)
from fzn_engine.model.kinds import GLOBALS, NAMES
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack

Interval = tuple[float, float]  # of exact integers, or infinite

VISITS = 20  # for each constraint, after which bounds are taken to creep
VAST = 2**200  # a larger bound is as good as none

# The arguments whose values a global's own constants and lengths confine.
CONFINED = {
    **dict.fromkeys(["table", "regular", "mdd", "circuit", "subcircuit"], "xs"),
    **dict.fromkeys(["arg_maximum", "arg_minimum", "element", "set_element"], "index"),
    **dict.fromkeys(["count", "value_count"], "count"),
    "word_cost": "xs, total",
    "lookup": "index, result",
    "inverse": "f, g",
    "cardinalities": "counts",
    "bin_capacities": "bins",
    "bin_loads": "loads, bins",
    "set_size": "size",
}
# Globals that are more than a choice among comparisons of two variables, unless these are bounded.
MUST_BE_BOUNDED = {
    **dict.fromkeys(["cumulative", "optional_cumulative"], "durations, demands"),
    **dict.fromkeys(["disjunctive", "strict_disjunctive"], "durations"),
    **dict.fromkeys(["diffn", "nonstrict_diffn"], "widths, heights"),
    **dict.fromkeys(["knapsack", "knapsack_bound"], "xs"),
    **dict.fromkeys(["quotient", "remainder"], "y"),
    "power": "x, y, result",
}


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


class OpenEnds:
    """For a model that presolve has not seen."""

    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.poll = poll
        sides = set(model.open_sides)
        self.bounds: dict[Variable, Interval] = {
            x: (
                -inf if 2 * x in sides else model.low.at[x],
                inf if 2 * x + 1 in sides else model.high.at[x],
            )
            for x in sorted({side >> 1 for side in sides})
        }
        self.scopes = constraints_on(model, set(self.bounds))
        self.uses: dict[Variable, list[int]] = {x: [] for x in self.bounds}
        for constraint, scope in self.scopes.items():
            for x in scope:
                self.uses[x].append(constraint)
        self.pending = deque(self.scopes)
        self.is_pending = set(self.scopes)
        self.is_empty = False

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

    def loses_nothing(self, shown: list[Variable]) -> bool:
        """Whether each solution has one within the range that agrees with it on some variables."""
        for _ in range(VISITS * len(self.scopes)):
            if self.pending and not self.is_empty:
                self.poll()
                self.is_pending.remove(constraint := self.pending.popleft())
                self._propagate(constraint)
        loose = {x for x in self.bounds if self.size(x) > LIMIT}
        if self.is_empty or not loose:
            return True
        return loose.isdisjoint(shown) and self._least_solution_size(loose) <= LIMIT

    # Bounds

    def _named(self, constraint: int, names: dict[str, str]) -> list[Variable]:
        """The variables of the arguments that a table names for this global."""
        kind = NAMES[self.model.kind.at[constraint]]
        wanted = names.get(kind, "").split(", ")
        pairs = zip(GLOBALS[kind].split(", "), self.model.arguments(constraint))
        return [x for name, words in pairs if name in wanted for x in words]

    def _propagate(self, constraint: int) -> None:
        model = self.model
        if model.when.at[constraint] != ALWAYS:
            return
        if model.kind.at[constraint] == LINEAR:
            terms = model.terms(constraint)
            self._propagate_row(terms, model.most.at[constraint])
            self._propagate_row({x: -w for x, w in terms.items()}, -model.least.at[constraint])
            return
        for x in self._named(constraint, CONFINED):
            reach = self._constants_of(constraint, inf)
            self.narrow(x, -reach, reach)
        self._propagate_function(NAMES[model.kind.at[constraint]], model.arguments(constraint))

    def _propagate_row(self, terms: dict[Variable, int], most: int) -> None:
        least = {x: weight * self.interval(x)[weight < 0] for x, weight in terms.items()}
        infinite = [x for x in terms if least[x] == -inf]
        if most == UNLIMITED or len(infinite) > 1:
            return
        finite = {x: value for x, value in least.items() if value != -inf}
        slack = most - sum(finite.values())
        for x in infinite or terms:
            limit = (slack + finite.get(x, 0)) // abs(terms[x])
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

    def _least_solution_size(self, loose: set[Variable]) -> float:
        """If there is a solution, one has no loose variable larger than this.

        With the other variables and all choices fixed, rows over n variables are left. By von zur
        Gathen and Sieveking, they have a solution within n + 1 times their largest subdeterminant,
        if any. Only a row that is no plain difference can multiply that, by at most its norm.
        """
        sides = [abs(end) for x in loose for end in self.bounds[x] if abs(end) != inf]
        norms = []
        for constraint, scope in self.scopes.items():
            if loose.intersection(scope):
                self.poll()
                norm, side = self._measure(constraint, loose)
                norms.append(norm)
                sides.append(side)
        # A remainder brings an unseen quotient, and a quotient an unseen remainder.
        kinds = [NAMES[self.model.kind.at[constraint]] for constraint in self.scopes]
        count = len(loose) + kinds.count("remainder") + kinds.count("quotient")
        largest = sorted((norm for norm in norms if norm > 1), reverse=True)[:count]
        if len(largest) > 62 or inf in largest:
            return inf
        return (count + 1) ** 2 * (1 + max(sides, default=0)) * prod(largest)

    def _measure(self, constraint: int, loose: set[Variable]) -> tuple[float, float]:
        """The norm of the row that a constraint may come to, and the size of its side."""
        model = self.model
        if model.kind.at[constraint] < FIRST_GLOBAL:
            terms = model.terms(constraint)
            weights = sorted(weight for x, weight in terms.items() if x in loose)
            rest = sum(abs(weight) * self.size(x) for x, weight in terms.items() if x not in loose)
            sides = model.least.at[constraint], model.most.at[constraint]
            norm = 1 if weights == [-1, 1] else sum(map(abs, weights))
            return norm, rest + sum(abs(side) for side in sides if abs(side) != UNLIMITED)
        kind, arguments = NAMES[model.kind.at[constraint]], model.arguments(constraint)
        numbers = self._variables_of(constraint)
        rest = sum(self.size(x) for x in numbers if x not in loose)
        if loose.intersection(self._named(constraint, MUST_BE_BOUNDED)):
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

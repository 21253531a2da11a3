"""Which variables are times, and what a row says of them."""

from typing import NamedTuple

from fzn_engine.model.constants import FAR, NONE, UNLIMITED
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.structure.choices import NO_CHOICE, Amount, Choices
from fzn_engine.structure.schedules.shape import Point


class Total:
    """A constant, and an amount for each of some choices."""

    __slots__ = ("constant", "tables")

    def __init__(self, constant: int = 0) -> None:
        self.constant = constant
        self.tables: dict[int, list[int]] = {}

    def add(self, weight: int, amount: Amount) -> None:
        choice, values = amount
        if choice == NO_CHOICE:
            self.constant += weight * values[0]
        elif choice in self.tables:
            self.tables[choice] = [a + weight * b for a, b in zip(self.tables[choice], values)]
        else:
            self.tables[choice] = [weight * value for value in values]

    def along(self, choice: int, choices: Choices) -> Amount:
        """With each other choice at its greatest."""
        rest = self.constant
        for other, table in self.tables.items():
            if other != choice:
                rest += max((table[k] for k in choices.allowed[other]), default=0)
        if choice not in self.tables:
            return Amount(NO_CHOICE, (within_reach(rest),))
        return Amount(choice, [within_reach(rest + value) for value in self.tables[choice]])


def within_reach(number: int) -> int:
    """So that no sum along a chain of tasks overflows."""
    return -FAR if number < -FAR else FAR if number > FAR else number


class Difference(NamedTuple):
    """`first + lag <= second`. Either may be NONE, which is the time 0."""

    first: int
    second: int
    lag: Total
    switches: list[Condition]  # by a big M, it says nothing unless these are all true


class Times:
    def __init__(self, choices: Choices) -> None:
        self.model = choices.model
        self.choices = choices
        self.points: list[Point] = []
        self.point_of: dict[Variable, int] = {}
        self.followers: dict[Variable, tuple[int, Amount]] = {}  # each a point and an offset

    def point(self, x: Variable) -> int:
        """A constant gets a new one each time, since tasks may share it."""
        if self.model.is_fixed(x):
            return self.new_point(0, self.model.low.at[x], self.model.low.at[x])
        if x not in self.point_of:
            self.point_of[x] = self.new_point(x, self.model.low.at[x], self.model.high.at[x])
        return self.point_of[x]

    def new_point(self, x: Variable, low: int, high: int) -> int:
        self.points.append(Point(x, within_reach(low), within_reach(high)))
        return len(self.points) - 1

    def claim(self, point: int, choice: int) -> bool:
        """Let a point's modes be the alternatives of this choice, unless it has another."""
        own = self.points[point]
        own.choice = own.choice or choice
        return choice in (NO_CHOICE, own.choice)

    def is_time(self, x: Variable) -> bool:
        if x in self.choices.excluded:
            return True
        return not (self.model.is_fixed(x) or self.model.is_binary(x) or x in self.choices.amounts)

    def add_time(self, x: Variable, weight: int, total: Total) -> int:
        """Return its point, and add what lies between the two."""
        if x not in self.followers:
            return self.point(x)
        point, offset = self.followers[x]
        total.add(weight, offset)
        return point

    def read_equation(self, row: int) -> bool:
        """If it puts one time at a distance from another, as an end from a start."""
        terms = self.model.terms(row)
        times = [x for x in terms if self.is_time(x)]
        if len(times) != 2 or sorted(terms[x] for x in times) != [-1, 1]:
            return False
        earlier, later = sorted(times, key=terms.__getitem__, reverse=True)
        offset = Total(-self.model.most.at[row])
        for x in terms.keys() - times:
            if (amount := self.choices.adopt(x)) is None:
                return False
            offset.add(terms[x], amount)
        gap = offset.along(next(iter(offset.tables), NO_CHOICE), self.choices)
        if len(offset.tables) > 1 or abs(offset.constant) >= FAR:
            return False
        is_taken = [x in self.point_of or x in self.followers for x in (earlier, later)]
        one, other = (len(self.choices.uses.get(x, ())) for x in (earlier, later))
        # The start is the one that most rows have, or if they are alike, the one that comes first.
        is_turned = other > 2 * one or (one <= 2 * other and max(gap.values) < 0)
        if is_taken[1] or (not is_taken[0] and is_turned):
            earlier, later, gap = later, earlier, Amount(gap.choice, [-v for v in gap.values])
        return not all(is_taken) and self._follow(later, earlier, gap)

    def _follow(self, x: Variable, leader: Variable, gap: Amount) -> bool:
        offset = Total()
        offset.add(1, gap)
        point = self.add_time(leader, 1, offset)
        if not all(self.claim(point, choice) for choice in offset.tables):
            return False
        self.followers[x] = point, offset.along(self.points[point].choice, self.choices)
        return True

    def sides(self, row: int, holds: bool = True) -> list[tuple[int, int]]:
        """The row or its negation, as pairs that say `sign * sum <= limit`."""
        least, most = self.model.least.at[row], self.model.most.at[row]
        sides = [(1, most)] * (most < UNLIMITED) + [(-1, -least)] * (least > -UNLIMITED)
        return sides if holds else [(-sign, -limit - 1) for sign, limit in sides if len(sides) == 1]

    def difference(self, row: int, sign: int, limit: int) -> Difference | None:
        model, lag, booleans = self.model, Total(-limit), []
        first = second = 0
        for term in range(model.start.at[row], model.end.at[row]):
            x, weight = model.operand.at[term], sign * model.weight.at[term]
            if self.is_time(x):
                if abs(weight) != 1 or (first if weight > 0 else second):
                    return None
                first, second = (x, second) if weight > 0 else (first, x)
            elif amount := self.choices.amount(x):
                lag.add(weight, amount)
            else:
                booleans.append((x, weight))
        switches = []
        for x, weight in booleans:
            if (first or second) and 2 * abs(weight) > self._room(first, second):
                switches.append(2 * x + (weight < 0))
                lag.constant += max(0, weight)
            elif amount := self.choices.adopt(x):
                lag.add(weight, amount)
        before = self.add_time(first, 1, lag) if first else NONE
        return Difference(before, self.add_time(second, -1, lag) if second else NONE, lag, switches)

    def _room(self, first: Variable, second: Variable) -> int:
        low, high = self.model.low.at, self.model.high.at
        return min(high[x] - low[x] for x in (first, second) if x)

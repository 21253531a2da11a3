"""Neighbourhoods from a point of the linear program."""

from fzn_engine.arrays import Doubles, Longs, View, doubles
from fzn_engine.lp.constants import FRACTION
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.portfolio.neighbourhoods.graph import Connected
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search


class Point:
    """The program's last optimum at the root, with its reduced costs."""

    def __init__(self, relaxed: Relaxed) -> None:
        self.program = relaxed.program
        self.columns = relaxed.columns
        self.store = relaxed.store
        self.values = doubles(self.program.width)
        self.costs = doubles(self.program.width)

    def take(self) -> None:
        program = self.program
        self.store.work += program.width
        for column in range(program.width):
            self.values[column] = program.point[column]
            is_basic = program.basis.is_basic[column]
            self.costs[column] = 0.0 if is_basic else program.reduced_cost(column)

    def rate(self, scores: Doubles) -> None:
        """Raise each variable's score to its largest reduced cost."""
        for column in range(1, len(self.values)):
            owner = self.store.owner(self.columns.view.at[2 * column])
            if owner < len(scores):
                scores[owner] = max(scores[owner], abs(self.costs[column]))

    def compare(self, solution: Longs, distances: Doubles, regrets: Doubles) -> None:
        """By variable: how far a solution is from the point, and what that costs the objective."""
        count: int = min(len(solution), len(distances), len(regrets))
        self.store.work += 2 * len(self.values) + count
        for variable in range(count):
            distances[variable] = regrets[variable] = 0.0
        for column in range(1, len(self.values)):
            x = self.columns.view.at[2 * column]
            owner = self.store.owner(x)
            if owner >= count or column == self.program.goal:
                continue
            distance = self.columns.value_in(column, solution) - self.values[column]
            distances[owner] += abs(distance)
            regrets[owner] += abs(distance * self.costs[column])

    def confine(self, search: Search, randomness: Random, part: float) -> None:
        """RENS: keep the columns between their floors and ceilings, but for a random part."""
        columns = self.columns
        self.store.work += 4 * len(self.values)
        first = randomness.below(len(self.values))
        for i in range(first, first + len(self.values)):
            column = i % len(self.values)
            if column == self.program.goal or not self.program.box.is_whole[column]:
                continue
            if randomness.fraction() < part:
                continue
            for side in range(2 * column, 2 * column + 2):
                value = (-self.values[column] if side & 1 else self.values[column]) + FRACTION
                floor = self.program.box.floor(value)
                if columns.least(side) < floor <= -columns.least(side ^ 1):
                    search.assumptions.push(columns.at_least(side, floor))


class Disagreement(Connected):
    """RINS: free the variables on which the solution and the point differ."""

    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        Connected.__init__(self, search, variables, randomness)
        self.distances = doubles(search.store.variable_count)

    def choose(self, count: int) -> None:
        for i in range(self.size):
            if self.freed.size < count and self.distances[self.order[i] >> 1] > FRACTION:
                self.free(self.order[i])
        if self.freed.size:
            self.spread(count)

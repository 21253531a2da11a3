"""Recognise a knapsack: a sum to be maximised, and capacity rows over its variables."""

from fzn_engine.model.constants import ALWAYS, INTEGER, LIMIT, LINEAR, NEVER, NUMBER, VARIABLE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Goal, Variable
from fzn_engine.presolve.workspace import Pass

LEAST_ITEMS = 5
MOST_ROWS = 30  # each costs a pass over all items whenever one changes


class Knapsacks(Pass):
    """Each capacity row gets the fractional bound. It needs the objective expanded."""

    def run(self) -> None:
        for goal in self.model.goals:
            self._add_bounds(goal)

    def _add_bounds(self, goal: Goal) -> None:
        model = self.model
        profits = {x: -weight for x, weight in goal.terms.items()}
        if len(profits) < LEAST_ITEMS or not all(0 < one < LIMIT for one in profits.values()):
            return
        rows = self._capacity_rows(profits)
        if not 0 < len(rows) <= MOST_ROWS or (gain := self._gain(goal, rows[0])) is None:
            return
        for row in rows:
            weights = model.terms(row)
            load = self.space.new_variable(INTEGER, model.most.at[row], model.most.at[row])
            model.add_array(NUMBER, [weights.get(x, 0) for x in profits])
            model.add_array(NUMBER, list(profits.values()))
            model.add_array(VARIABLE, list(profits))
            model.add_argument(VARIABLE, load)
            model.add_argument(VARIABLE, gain)
            model.derive(model.close(KINDS["knapsack_bound"], ALWAYS, NEVER), row)
            self.space.changes += 1

    def _capacity_rows(self, items: dict[Variable, int]) -> list[int]:
        """Those that have positive weights, on most of the items and on nothing else."""
        model = self.model
        rows = []
        for row in range(model.constraint_count):
            if not model.is_plain(row, LINEAR) or 2 * model.length(row) <= len(items):
                continue
            self.space.spend(20 * model.length(row))
            terms = model.terms(row)
            fits = abs(model.most.at[row]) <= LIMIT and model.least.at[row] != model.most.at[row]
            if fits and all([x in items and 0 < weight < LIMIT for x, weight in terms.items()]):
                rows.append(row)
        return rows

    def _gain(self, goal: Goal, source: int) -> Variable | None:
        """A variable for the sum of the profits."""
        model = self.model
        if goal.sign < 0 and not goal.offset:
            return goal.variable
        x = goal.variable
        ends = sorted(
            [goal.offset - goal.sign * end for end in (model.low.at[x], model.high.at[x])]
        )
        if max(-ends[0], ends[1], abs(goal.offset)) > LIMIT:
            return None
        gain = self.space.new_variable(INTEGER, ends[0], ends[1])
        model.derive(model.add_row({gain: 1, x: goal.sign}, goal.offset, goal.offset), source)
        return gain

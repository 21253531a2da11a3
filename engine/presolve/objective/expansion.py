"""Find the sum that the objective stands for. The constraints stay as they are."""

from fzn_engine.arrays import Exact
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Goal, Variable
from fzn_engine.presolve.workspace import Pass, Workspace

MOST_TERMS = 50_000


class Expansion(Pass):
    """Puts each term's definition in its place, for as long as that is an equation."""

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.used: set[int] = set()

    def run(self) -> None:
        for goal in self.model.goals:
            self.used = set()
            self._expand(goal)

    def _expand(self, goal: Goal) -> None:
        terms = goal.terms = {goal.variable: goal.sign}
        goal.offset = 0
        pending = [goal.variable]
        searches: int = 0
        while pending and len(terms) < MOST_TERMS:
            x: Variable = pending.pop()
            if x not in terms:
                continue
            row = self.model.definer.at[x]
            if row == NONE or row in self.used or not self.model.is_equation(row):
                searches += 1
                row = self._longest_equation_on(x) if len(terms) == 1 and searches < 5 else NONE
            if row != NONE:
                pending += self._substitute(goal, x, row)

    def _substitute(self, goal: Goal, x: Variable, row: int) -> list[Variable]:
        """Return the variables that came in."""
        equation = self.model.terms(row)
        self.space.spend(20 * len(equation))
        if x not in equation or goal.terms[x] % equation[x]:
            return []
        self.used.add(row)
        self.space.changes += 1
        factor: Exact = goal.terms[x] // equation[x]
        goal.offset += factor * self.model.most.at[row]
        for y, weight in equation.items():
            goal.terms[y] = goal.terms.get(y, 0) - factor * weight
            if not goal.terms[y]:
                del goal.terms[y]
        return list(equation)

    def _longest_equation_on(self, x: Variable) -> int:
        model = self.model
        longest: int = NONE
        length: int = 1
        for row in range(model.constraint_count):
            if model.is_equation(row) and model.length(row) > length and row not in self.used:
                self.space.spend(model.length(row))
                for i in range(model.start.at[row], model.end.at[row]):
                    if model.operand.at[i] == x:
                        longest = row
                        length = model.length(row)
        return longest

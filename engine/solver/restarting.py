"""Search on restart: before each run, the variables that the model asks for are given values.

They are assumptions, so what a run learns holds whatever the next is given. A run that is exhausted
proves something of the model only if it did not need them.
"""

from collections.abc import Iterator

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import FALSE, FOREVER
from fzn_engine.model.constants import REAL
from fzn_engine.model.plan import Setting, Variable
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.single import restart_limits
from fzn_engine.search.constants import EXHAUSTED, FOUND, REFUTED
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.problem import Restarts
from fzn_engine.search.stepper import Listener
from fzn_engine.solver.presolved import Presolved

# The values of MiniZinc's `status()`. A run ends at its first solution, so none is proved optimal.
START, NOTHING_FOUND, NO_SOLUTION, SOLUTION = 1, 2, 3, 4
USUAL_RESTARTS = Restarts("luby", 100)


class Restarting(Listener):
    def __init__(self, presolved: Presolved, context: Context, heuristic: str) -> None:
        self.presolved, self.context, self.activity = presolved, context, heuristic
        self.model, self.store, self.strategy = context.model, context.store, context.strategy
        self.search = self.strategy.search
        self.variables = variables = context.posting.variables
        self.settings = self.model.plan.settings
        self.markers = list(map(variables.literal, self.model.plan.completions))
        self.status = START
        self.is_complete = False
        self.in_solution: dict[Variable, float] = {}
        self.last_values: dict[Variable, float] = {}
        watched = (one.inputs[0] for one in self.settings if one.kind == "last_val")
        self.watched = [(x, variables.view(x)) for x in watched if not self._is_real(x)]

    def _is_real(self, x: Variable) -> bool:
        return self.model.sort.at[x] == REAL

    def turns(self, work_limit: int) -> Iterator[None]:
        """Until no solution is left, or the model says that the search is complete."""
        search, strategy = self.search, self.strategy
        policy = Policy(strategy.brancher(self.activity), [*strategy.listeners, self])
        search.because.wanted = True
        limits = restart_limits(strategy.settings, strategy.problem.restarts, USUAL_RESTARTS)
        for failures in limits:
            yield
            search.assumptions.extend([x for one in self.settings for x in self._literals(one)])
            outcome = search.run(policy, StopCondition(failures, FOREVER, at_solution=True))
            if outcome == EXHAUSTED or self.is_complete:
                return
            self.status = {FOUND: SOLUTION, REFUTED: NO_SOLUTION}.get(outcome, NOTHING_FOUND)
            if outcome == FOUND:
                self._note_solution()
            self.context.post().restarts += 1
            search.stepper.report_restart()
            self.store.spend(2000 + 200 * len(self.settings))

    def _value(self, setting: Setting) -> float | None:
        """None leaves the variable free, where there is no value yet."""
        kind, _, inputs = setting
        if kind == "status":
            return self.status
        if kind != "uniform":
            return (self.in_solution if kind == "sol" else self.last_values).get(inputs[0])
        low, high = map(self._constant, inputs)
        if self._is_real(setting.variable):
            return low + (high - low) * self.strategy.randomness.below(1 << 30) / (1 << 30)
        return low + self.strategy.randomness.below(max(1, int(high - low) + 1))

    def _constant(self, x: Variable) -> float:
        if self.model.reals and self._is_real(x):
            return float(self.model.reals.scaled[x].offset)
        return self.model.low.at[x]

    def _in_cell(self, x: Variable, value: float) -> list[Literal]:
        system, reals = self.context.posting.system, self.model.reals
        if system is None or reals is None or x not in reals.bounds:
            return []
        sides, side = system.sides, 2 * list(reals.bounds).index(x)
        ends = (side, value), (side + 1, -value)
        return [self.store.literal(sides.views[s], sides.bound_for(s, v)) for s, v in ends]

    def _literals(self, setting: Setting) -> list[Literal]:
        value, store = self._value(setting), self.store
        if value is None:
            return []
        if self._is_real(setting.variable):
            return self._in_cell(setting.variable, value)
        x = self.variables.view(setting.variable)
        if not store.min(x) <= value <= store.max(x):
            return [FALSE]
        return [store.literal(x, int(value)), store.at_most(x, int(value))]

    def _note_solution(self) -> None:
        best = self.search.preferences.best
        values = self.presolved.solution(self.context.post().solution()).values
        for x in (x for setting in self.settings for x in setting.inputs):
            self.in_solution[x] = values.reals.get(x, values.numbers[x])
        self.last_values |= self.in_solution
        if not self.context.is_optimising:
            shown = [x for output in self.model.outputs for x in self.variables.stand_ins(output)]
            others = [self.store.negation(self.store.equals(x, best[x >> 1])) for x in shown]
            self.search.engine.add_clause(others)

    def on_backtrack(self, level: int) -> None:
        self.store.work += 20 * len(self.watched)
        for x, view in self.watched:
            if self.store.is_fixed(view):
                self.last_values[x] = self.store.min(view)

    def after_step(self) -> None:
        """A marker counts if the settings alone make it true, or a solution has it."""
        search = self.search
        if self.markers and self.store.cells.at[search.assumed] < search.assumptions.size:
            self.is_complete |= search.stepper.consistent and self._is_marked()

    def on_solution(self) -> None:
        self.is_complete |= self._is_marked()

    def _is_marked(self) -> bool:
        return any(map(self.store.is_true, self.markers))

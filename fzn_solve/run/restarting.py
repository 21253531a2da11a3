"""Search on restart: before each run, the variables that the model asks for are given values.

They are assumptions, so what a run learns holds whatever the next is given. A run that is exhausted
proves something of the model only if it did not need them.
"""

from fzn_engine.arrays import Literal
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FALSE, FOREVER, NONE
from fzn_engine.model.constants import REAL
from fzn_engine.model.plan import Variable
from fzn_engine.portfolio.solver import Solver
from fzn_engine.search.constants import EXHAUSTED, FOUND, REFUTED
from fzn_engine.search.problem import Restarts
from fzn_engine.search.stepper import Listener
from fzn_solve.run.loading import Loaded
from fzn_solve.translate.request import Setting

# The values of MiniZinc's `status()`. A run ends at its first solution, so none is proved optimal.
START, NOTHING_FOUND, NO_SOLUTION, SOLUTION = 1, 2, 3, 4
USUAL_RESTARTS = Restarts("luby", 100)


class Restarting(Listener):
    def __init__(self, loaded: Loaded, solver: Solver) -> None:
        self.loaded = loaded
        self.solver = solver
        self.search = solver.search
        self.store = solver.search.store
        self.variables = variables = loaded.posting.variables
        self.strategy = Strategy(solver.problem, solver.settings, solver.search)
        self.settings = loaded.request.settings
        self.markers = list(map(variables.literal, loaded.request.completions))
        self.status = START
        self.is_complete = False
        self.in_solution: dict[Variable, float] = {}
        self.last_values: dict[Variable, float] = {}
        watched = (one.inputs[0] for one in self.settings if one.kind == "last_val")
        self.watched = [(x, variables.view(x)) for x in watched if not self._is_real(x)]

    def _is_real(self, x: Variable) -> bool:
        return self.loaded.model.sort.at[x] == REAL

    def solve(self) -> None:
        """Return when no solution is left, or the model says that the search is complete."""
        search, solver = self.search, self.solver
        is_free = solver.heuristic == "auto"
        brancher = self.strategy.brancher("vsids" if is_free else solver.heuristic)
        search.stepper.listeners = [*self.strategy.listeners, self]
        search.is_reusable = search.restart_on_solution = search.because.wanted = True
        for failures in solver.restart_limits(USUAL_RESTARTS, follows_annotation=True):
            search.assumptions.extend([x for one in self.settings for x in self._literals(one)])
            outcome = search.run(brancher, failures, FOREVER)
            if outcome == EXHAUSTED or self.is_complete:
                return
            self.status = {FOUND: SOLUTION, REFUTED: NO_SOLUTION}.get(outcome, NOTHING_FOUND)
            if outcome == FOUND:
                self._note_solution()
            solver.restarts += 1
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
        if self.loaded.reals and self._is_real(x):
            return float(self.loaded.reals.reals.scaled[x].offset)
        return self.loaded.model.low.at[x]

    def _literals(self, setting: Setting) -> list[Literal]:
        value, store = self._value(setting), self.store
        if value is None:
            return []
        if self.loaded.reals and self._is_real(setting.variable):
            return self.loaded.reals.pins(setting.variable, value)
        x = self.variables.view(setting.variable)
        if not store.min(x) <= value <= store.max(x):
            return [FALSE]
        return [store.literal(x, int(value)), store.at_most(x, int(value))]

    def _note_solution(self) -> None:
        loaded, best = self.loaded, self.search.preferences.best
        values = loaded.assignment(best)
        for x in (x for setting in self.settings for x in setting.inputs):
            self.in_solution[x] = values.real(x) if self._is_real(x) else values.numbers[x]
        self.last_values |= self.in_solution
        if loaded.problem.objective == NONE:
            shown = [x for output in loaded.model.outputs for x in self.variables.stand_ins(output)]
            others = [self.store.negation(self.store.equals(x, best[x >> 1])) for x in shown]
            loaded.engine.add_clause(others)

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

"""A back end for CPMpy. Importing this also lets `solve(solver="fzn_solve")` find it."""

import operator
from functools import partial
from typing import Any, Self

import numpy as np
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.solvers.utils import SolverLookup
from cpmpy.transformations import decompose_global, negation, normalize, safening
from cpmpy.transformations.get_variables import get_variables

from fzn_solve import modelling as ours
from fzn_solve.modelling.expressions import Call, logic
from fzn_solve.version import VERSION

NAME = "fzn_solve"


def _logic(name: str, *parts: Any) -> Any:
    """CPMpy lets 0 and 1 stand for conditions."""
    return logic(name, (x if isinstance(x, ours.Condition) else x != 0 for x in parts))


def _resource(make: Any, count: int, starts: Any, durations: Any, *rest: Any) -> Any:
    """The tasks' ends may come before the last so many arguments."""
    tasks, own = list(map(ours.Task, starts, durations)), rest[len(rest) - count :]
    ends = rest[0] if len(rest) > count else []
    return ours.all_of(make(tasks, *own), (task.end == end for task, end in zip(tasks, ends)))


NESTED: dict[str, Any] = {
    **{"min": ours.minimum, "max": ours.maximum, "abs": abs, "mul": operator.mul},
    **{"div": partial(Call, "div"), "mod": partial(Call, "mod"), "pow": operator.pow},
    **{"count": ours.count, "nvalue": ours.nvalue, "xor": partial(_logic, "xor")},
    "element": lambda xs, index: ours.array(xs)[ours.total(index)],
    "indomain": lambda x, values: ours.total(x).is_in(values),
}
AT_THE_TOP: dict[str, Any] = {
    **{"alldifferent": ours.all_different, "inverse": ours.inverse, "table": ours.table},
    **{"gcc": ours.cardinality, "lex_less": ours.lex_less, "circuit": lambda *xs: ours.circuit(xs)},
    "lex_lesseq": partial(ours.lex_less, strict=False),
    "alldifferent_except_n": lambda xs, free: ours.all_different(xs, except_for=free),
    "regular": lambda xs, moves, *ends: ours.automaton(xs, {(a, v): b for a, v, b in moves}, *ends),
    "cumulative": partial(_resource, ours.cumulative, 2),
    "no_overlap": partial(_resource, ours.no_overlap, 0),
    "precedence": lambda xs, values: ours.value_precedence(values, xs),
}
MAKERS: dict[str, Any] = {
    **{"==": operator.eq, "!=": operator.ne, "<=": operator.le, "<": operator.lt},
    **{">=": operator.ge, ">": operator.gt, "sub": operator.sub, "-": operator.neg},
    **{name: partial(_logic, name) for name in ("and", "or", "not")},
    "->": lambda a, b: _logic("or", _logic("not", a), b),
    "wsum": lambda weights, xs: ours.total(map(operator.mul, weights, xs)),
    **{"sum": ours.total, **NESTED, **AT_THE_TOP},
}
STATUSES = {"optimal": "OPTIMAL", "all solutions": "OPTIMAL", "satisfied": "FEASIBLE"}


class CPM_fzn_solve(SolverInterface):  # type: ignore[misc]
    """The keywords of `solve` are our options. Its time limit is in seconds, as CPMpy's are."""

    supported_global_constraints = frozenset(NESTED | AT_THE_TOP)
    supported_reified_global_constraints = frozenset(NESTED)
    supported, version = staticmethod(lambda: True), staticmethod(lambda: VERSION)
    native_model = property(lambda self: self.model)

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        self.model, self.goal = ours.Model(), None
        self.core: list[Any] | None = None
        super().__init__(NAME, cpm_model, subsolver)

    def solver_var(self, x: Any) -> Any:
        if isinstance(x, NegBoolView):
            return self._varmap.setdefault(x.name, ~self.solver_var(x._bv))
        if isinstance(x, _NumVarImpl) and x.name not in self._varmap:
            kind = "bool" if x.is_bool() else "int"
            self._varmap[x.name] = self.model.flat.new(kind, int(x.lb), int(x.ub))
        return self._varmap[x.name] if isinstance(x, _NumVarImpl) else x

    def _ours(self, thing: Any) -> Any:
        if isinstance(thing, BoolVal | np.generic):
            return thing.value() if isinstance(thing, BoolVal) else thing.item()
        if isinstance(thing, list | tuple | np.ndarray):
            return list(map(self._ours, thing))
        if not isinstance(thing, Expression) or isinstance(thing, _NumVarImpl):
            return self.solver_var(thing)
        if thing.name not in MAKERS:
            raise NotImplementedError(f"{NAME} has no constraint or function '{thing.name}'")
        extra = [thing.closed] if thing.name == "gcc" else []
        return MAKERS[thing.name](*map(self._ours, thing.args), *extra)

    def _decomposed(self, decompose: Any, thing: Any) -> Any:
        kinds = self.supported_global_constraints, self.supported_reified_global_constraints
        return decompose(thing, *kinds, csemap=self._csemap)

    def transform(self, cpm_expr: Any) -> Any:
        safe = safening.no_partial_functions(normalize.toplevel_list(cpm_expr))
        return self._decomposed(
            decompose_global.decompose_in_tree, negation.push_down_negation(safe)
        )

    def add(self, cpm_expr: Any) -> Self:
        get_variables(cpm_expr, collect=self.user_vars)
        self.model.add(_logic("and", *self._ours(self.transform(cpm_expr))))
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool = True) -> None:
        get_variables(expr, collect=self.user_vars)
        safe, needs = safening.safen_objective(expr)
        self.goal, definitions = self._decomposed(decompose_global.decompose_objective, safe)
        self.model.add(_logic("and", *self._ours(self.transform(needs + definitions))))
        (self.model.minimize if minimize else self.model.maximize)(self._ours(self.goal))

    def has_objective(self) -> bool:
        return self.goal is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        pairs = zip(*(np.ravel(np.array(one, object)) for one in (cpm_vars, vals)), strict=True)
        plain = ((x._bv, not v) if isinstance(x, NegBoolView) else (x, v) for x, v in pairs)
        self.model.hint({self.solver_var(x): value for x, value in plain if value is not None})

    def _ask(self, question: Any, seconds: float | None, display: Any, **options: Any) -> Any:
        if seconds is not None and seconds <= 0:
            raise ValueError(f"the time limit is {seconds}; expected a positive number of seconds")
        self.model.flat.shown.update(map(self.solver_var, self.user_vars))
        shows = None if display is None else partial(self._take, display)
        result = question(time_limit=seconds and f"{seconds:f}s", on_solution=shows, **options)
        status, value = SolverStatus(self.name), result.status.value
        status.solve_time = result.statistics["initTime"] + result.statistics["solveTime"]
        status.exitstatus, self.cpm_status = ExitStatus[STATUSES.get(value, value.upper())], status
        self._take(None, result.best)
        return result

    def _take(self, display: Any, solution: ours.ModelSolution | None) -> None:
        for x in self.user_vars:
            x._value = None if solution is None else solution[self.solver_var(x)]
        self.objective_value_ = None if solution is None else solution.objective
        self.print_display(display)

    def solve(
        self, time_limit: Any = None, assumptions: Any = None, display: Any = None, **options: Any
    ) -> bool:
        given = {self.solver_var(x): x for x in (() if assumptions is None else assumptions)}
        get_variables(list(given.values()), collect=self.user_vars)
        result = self._ask(self.model.solve, time_limit, display, assumptions=given, **options)
        is_refuted = result.status.value == "unsatisfiable" and assumptions is not None
        self.core = [given[x] for x in result.core or []] if is_refuted else None
        return bool(result)

    def solveAll(
        self,
        display: Any = None,
        time_limit: Any = None,
        solution_limit: Any = None,
        call_from_model: bool = False,
        **options: Any,
    ) -> int:
        """With an objective, the optimal ones."""
        early, limit = None if self.has_objective() else display, solution_limit or 0
        found = self._ask(self.model.solve_all, time_limit, early, limit=limit, **options).solutions
        for solution in found if self.has_objective() else []:
            self._take(display, solution)
        return len(found)

    def get_core(self) -> list[Any]:
        assert self.core is not None, "a core needs a solve that failed under assumptions"
        return self.core


_others = SolverLookup.base_solvers
SolverLookup.base_solvers = classmethod(lambda _: [*_others(), (NAME, CPM_fzn_solve)])

"""From a parsed model to a problem for the search, and from its solutions back to values."""

from collections.abc import Callable

import numpy as np

from fzn_engine.arrays import Longs, View, longs_of
from fzn_engine.core.constants import LIMIT, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.search.problem import Problem
from fzn_parser import constants as kinds
from fzn_parser.columns import Columns
from fzn_parser.kinds import describe
from fzn_solve.errors import OutOfRangeError
from fzn_solve.run.options import Options
from fzn_solve.translate.annotations import AnnotationReader
from fzn_solve.translate.knapsacks import post_knapsack_bounds
from fzn_solve.translate.objective import objective_sum
from fzn_solve.translate.presolve import Presolve
from fzn_solve.translate.scopes import Scopes
from fzn_solve.translate.translator import Translator

MOST_FREE = {"mac": None, "fc": 1, "bt": 0}

# An optimum this large may be set by the end of the range, and not by the model.
SUSPECT = 2**40
# Coefficients can keep a variable this far from the end of the range, though nothing bounds it.
SHORTFALL = 2**20


class Translation:
    def __init__(
        self,
        columns: Columns,
        options: Options,
        poll: Callable[[], None],
        warn: Callable[[str], None],
    ) -> None:
        self.columns = columns
        self.engine = Engine(poll)
        translator = Translator(columns, self.engine)
        self.variables = translator.variables
        translator.read_declarations()
        scopes = Scopes(translator)
        # The presolved constraints would have no gates.
        presolves = options.presolve == "on" and options.filtering == "mac"
        presolve = Presolve(translator)
        if presolves:
            presolve.substitute_affine()
        translator.post_definitions()
        self.open_sides = self._open_sides()
        if presolves:
            presolve.simplify(scopes, "cliques" not in options.without)
        translator.post_the_rest(MOST_FREE[options.filtering])

        self.problem = problem = Problem(self.engine, [], scopes.of_constraints, self._objective())
        problem.constraint_count = translator.count
        # The root's bounds tell which terms of the objective are free, and whether their sums fit.
        if problem.objective != NONE and options.filtering == "mac" and self.engine.settle():
            problem.cost = cost = objective_sum(translator, scopes, problem.objective)
            if cost is not None and presolves and "knapsacks" not in options.without:
                post_knapsack_bounds(translator, cost)
        reader = AnnotationReader(self.variables, problem, warn)
        for node in columns.elements(columns.solve_annotations):
            reader.read(node)
        self._output_nodes = [
            node for _, whole, _ in columns.outputs for node in self._parts(whole)
        ]
        if problem.objective == NONE and options.solution_limit != 1:
            problem.outputs = self._output_views()
        last = NONE if problem.objective & ~1 in problem.annotated_variables else problem.objective
        problem.variables = scopes.model_variables(problem.annotated_variables, last)
        problem.decisions = scopes.stand_ins(defined=False)
        self._output_kinds = longs_of(np.asarray(columns.node_kind.at)[self._output_nodes])
        self._output_numbers = longs_of(np.asarray(columns.node_value.at)[self._output_nodes])

    def _objective(self) -> View:
        columns = self.columns
        if columns.goal == "satisfy":
            return NONE
        kind = columns.node_kind.at[columns.objective]
        try:
            if kind & (kinds.INT | kinds.INT_VARIABLE | kinds.BOOL | kinds.BOOL_VARIABLE):
                return self.variables.view(columns.objective) ^ (columns.goal == "maximize")
            cause = f"the objective is {describe(kind)}; expected var int"
        except OutOfRangeError as error:
            cause = str(error)
        raise columns.source.error(columns.solve_offset, cause)

    def _open_sides(self) -> set[View]:
        """The views whose lower bound the model leaves to the end of the range."""
        views = [self.variables.view_of(variable) for variable in self.variables.unbounded]
        return {
            x ^ side for x in views for side in (0, 1) if self.engine.store.min(x ^ side) == -LIMIT
        }

    def _parts(self, node: int) -> range:
        if self.columns.node_kind.at[node] == kinds.ARRAY:
            return self.columns.elements(self.columns.node_value.at[node])
        return range(node, node + 1)

    def _output_views(self) -> list[View]:
        views = []
        for node in self._output_nodes:
            kind, number = self.columns.node_kind.at[node], self.columns.node_value.at[node]
            if kind == kinds.SET_VARIABLE:
                views += self.variables.stand_ins(number)
            elif kind & kinds.VARIABLE:
                views.append(self.variables.view_of(number))
        return list(dict.fromkeys(views))

    # A solution is given as the values of the engine's variables.

    def output_values(self, solution: Longs) -> list[object]:
        """The values of all outputs, with the arrays' elements in line."""
        return self.variables.values_of(self._output_kinds, self._output_numbers, solution)

    def variable_values(self, solution: Longs) -> list[object]:
        count = self.variables.count
        variable_kinds = longs_of(np.asarray(self.columns.variable_kind.at)[:count])
        return self.variables.values_of(variable_kinds, longs_of(range(count)), solution)

    def in_model_terms(self, cost: int) -> int:
        """The objective's value, given that of the view that the engine minimises."""
        return -cost if self.problem.objective & 1 else cost

    def range_verdict(self, solution: Longs) -> str:
        """For the best solution within the range: "optimal", "unbounded" or "unsure"."""

        def value(view: View) -> int:
            return -solution[view >> 1] if view & 1 else solution[view >> 1]

        objective = self.problem.objective
        if objective not in self.open_sides or value(objective) > -SUSPECT:
            return "optimal"
        room = LIMIT + min(map(value, self.open_sides))
        if room == 0 or (room < SHORTFALL and self._largest_constant() < SUSPECT):
            return "unbounded"
        return "unsure" if room < LIMIT // 2 else "optimal"

    def _largest_constant(self) -> int:
        columns = self.columns
        is_number = np.asarray(columns.node_kind.at)[: columns.node_kind.size] == kinds.INT
        numbers = np.asarray(columns.node_value.at)[: len(is_number)][is_number]
        bounds = np.asarray(columns.set_bounds.at)[: columns.set_bounds.size]
        sizes = np.abs(np.concatenate([numbers, bounds]))
        return int(sizes[sizes < kinds.INFINITY].max(initial=0))

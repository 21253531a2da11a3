"""Read goals, assumptions and the settings on restart."""

from typing import TYPE_CHECKING

from fzn_engine.model.plan import Goal, Setting, Variable
from fzn_parser import constants as kinds
from fzn_parser.kinds import describe
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.request import Assumption, Request

if TYPE_CHECKING:
    from fzn_solve.translate.floats import Floats

FLOATS = kinds.FLOAT | kinds.FLOAT_VARIABLE
NUMBERS = kinds.INT | kinds.BOOL | kinds.INT_VARIABLE | kinds.BOOL_VARIABLE


class Orders:
    def __init__(self, variables: Declarations, floats: "Floats | None") -> None:
        self.variables = variables
        self.columns = variables.columns
        self.model = variables.model
        self.floats = floats
        self.request = Request()

    def _name(self, node: int) -> str:
        """Of a variable; nothing for a constant."""
        columns = self.columns
        if not columns.node_kind.at[node] & kinds.VARIABLE:
            return ""
        return columns.symbols.name(columns.variable_symbol.at[columns.node_value.at[node]])

    def _variable(self, node: int) -> Variable:
        kind = self.columns.node_kind.at[node]
        if kind & FLOATS:
            from fzn_solve.translate.floats import Floats

            # A constant may be the only float of the file.
            self.floats = self.floats or Floats(self.variables)
            return self.floats.variable(node)
        if not kind & NUMBERS:
            raise OutOfRangeError(
                f"the objective is {describe(kind)}; expected var int or var float"
            )
        return self.variables.variable(node)

    def add_goal(self, node: int, sign: int) -> None:
        try:
            self.model.goals.append(Goal(self._variable(node), sign))
        except OutOfRangeError as error:
            raise self.columns.source.error(self.columns.solve_offset, str(error)) from None
        self.request.goal_names.append(self._name(node))

    def add_assumptions(self, nodes: range) -> None:
        for node in nodes:
            name = self._name(node) or ("true" if self.columns.node_value.at[node] else "false")
            self.request.assumptions.append(Assumption(self.variables.condition(node), name))

    def read_constraint(self, constraint: int) -> None:
        columns, plan = self.columns, self.model.plan
        name = columns.symbols.name(columns.constraint_symbol.at[constraint])
        start = columns.constraint_start.at[constraint]
        if name == "fzn_assume":
            self.add_assumptions(columns.elements(columns.node_value.at[start]))
        elif name == "fzn_on_restart_complete":
            plan.completions.append(self.variables.condition(start))
        else:
            kind = name.removeprefix("fzn_on_restart_").rsplit("_", 1)[0]
            nodes = range(start, start + columns.constraint_arity.at[constraint])
            try:
                *inputs, variable = map(self._variable, nodes)
            except OutOfRangeError as error:
                raise columns.constraint_error(constraint, f"bad '{name}': {error}") from None
            plan.settings.append(Setting(kind, variable, inputs))

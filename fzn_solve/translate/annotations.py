"""Read the annotations of the solve item into a plan for the search."""

import re
from collections.abc import Callable

from fzn_engine.model.constants import LIMIT
from fzn_engine.model.plan import Hint, Phase, Priority, RealPhase, Variable
from fzn_parser import constants as kinds
from fzn_solve.translate.choices import VALUE_CHOICES, VARIABLE_CHOICES
from fzn_solve.translate.orders import Orders
from fzn_solve.translate.remarks import SILENT

NUMBERS = kinds.INT | kinds.BOOL
NUMBER_VARIABLES = kinds.INT_VARIABLE | kinds.BOOL_VARIABLE
GOAL_SIGNS = {"sat_goal": -1} | {
    f"{kind}{way}_goal": sign
    for kind in ("", "int_", "float_")
    for way, sign in (("min", 1), ("max", -1))
}


class _BadArgumentsError(Exception):
    pass


class AnnotationReader:
    """Any annotation may be ignored, so one that is unknown or malformed only gives a warning."""

    def __init__(self, orders: Orders, warn: Callable[[str], None]) -> None:
        self.orders = orders
        self.variables = variables = orders.variables
        self.floats = orders.floats
        self.path: tuple[tuple[int, int], ...] = ()  # of the phases that are being read
        self.columns = variables.columns
        self.kind = self.columns.node_kind.at
        self.value = self.columns.node_value.at
        self.plan = variables.model.plan
        self.warn = warn

    def read_all(self) -> None:
        """The order of the annotations means nothing, and a hint is no use after a search."""
        nodes = self.columns.elements(self.columns.solve_annotations)
        for node in sorted(nodes, key=lambda node: not self._is_hint(node)):
            self.read(node)

    def _is_hint(self, node: int) -> bool:
        return self.kind[node] == kinds.CALL and self._name(node).startswith("warm_start")

    def read(self, node: int) -> None:
        if not self.kind[node] & (kinds.ATOM | kinds.CALL):
            return
        is_call = self.kind[node] == kinds.CALL
        head, *arguments = self.columns.elements(self.value[node]) if is_call else [node]
        name = self._name(head)
        try:
            self._read_call(name, arguments)
        except _BadArgumentsError:
            self.warn(f"ignoring the annotation '{name}', whose arguments are not as expected")

    def _read_call(self, name: str, arguments: list[int]) -> None:
        plan = self.plan
        match name, arguments:
            case (("seq_search" | "warm_start_array"), [parts]):
                for part in self._elements(parts, kinds.ATOM | kinds.CALL):
                    self.read(part)
            case (("int_search" | "bool_search"), [xs, order, choice, *rest]):
                variables, ways = self._integers(xs), self._choices(order, choice, rest)
                plan.steps.append(Phase(variables, *ways, False, self.path))
            case "set_search", [xs, order, choice, *rest]:
                nodes = self._elements(xs, kinds.SET | kinds.SET_VARIABLE)
                sets = [self.variables.variable(x) for x in nodes]
                plan.steps.append(Phase(sets, *self._choices(order, choice, rest), True, self.path))
            case "float_search", [xs, precision, order, choice, *rest]:
                nodes = self._elements(xs, kinds.INT | kinds.FLOAT | kinds.FLOAT_VARIABLE)
                reals = [self.variables.variable(x) for x in nodes if self.kind[x] & kinds.VARIABLE]
                choices = self._choices(order, choice, rest)[:2]
                phase = RealPhase(reals, *choices, self._real(precision), len(plan.steps))
                plan.real_phases.append(phase)
            case "priority_search", [xs, searches, order, *_]:
                self._read_priority(xs, searches, order)
            case (("goal_hierarchy" | "pareto"), [goals]):
                self._read_goals(goals, name == "pareto")
            case "assume", [bs]:
                self.orders.add_assumptions(self._elements(bs, kinds.BOOL | kinds.BOOL_VARIABLE))
            case "warm_start", [xs, values]:
                plan.steps.append(self._hint(xs, values))
            case "restart_none", []:
                plan.restarts = "none", 1, 1.0
            case (("restart_constant" | "restart_linear" | "restart_luby"), [scale]):
                plan.restarts = name.removeprefix("restart_"), int(self._real(scale)), 1.0
            case "restart_geometric", [base, scale]:
                plan.restarts = "geometric", int(self._real(scale)), self._real(base)
            case "relax_and_reconstruct", [xs, percent, *rest]:
                plan.relaxed, plan.keep_percent = self._integers(xs), int(self._real(percent))
                plan.steps[:0] = [self._hint(xs, values) for values in rest[:1]]
            case _ if not name.startswith(SILENT):
                self.warn(f"ignoring the unknown annotation '{name}'")

    def _read_priority(self, xs: int, searches: int, order: int) -> None:
        nodes = self._elements(xs, NUMBERS | NUMBER_VARIABLES)
        parts = self._elements(searches, kinds.ATOM | kinds.CALL)
        if len(nodes) != len(parts):
            raise _BadArgumentsError
        outer, number = self.path, len(self.plan.priorities)
        variables = list(map(self.variables.variable, nodes))
        self.plan.priorities.append(Priority(variables, self._order(order)))
        for place, part in enumerate(parts):
            self.path = *outer, (number, place)
            self.read(part)
        self.path = outer

    def _read_goals(self, goals: int, is_front: bool) -> None:
        """To ignore a goal would be to answer another question, so a fault here is an error."""
        columns, request = self.columns, self.orders.request
        if request.is_front or (is_front and len(request.goal_names) > (columns.goal != "satisfy")):
            cause = "`pareto` stands beside other goals; expected all goals in one annotation"
            raise columns.source.error(columns.solve_offset, cause)
        try:
            for call in self._elements(goals, kinds.CALL):
                head, *arguments = columns.elements(self.value[call])
                if self._name(head) not in GOAL_SIGNS or len(arguments) != 1:
                    raise _BadArgumentsError
                self.orders.add_goal(arguments[0], GOAL_SIGNS[self._name(head)])
        except _BadArgumentsError:
            cause = "bad goals; expected an array of min_goal(x), max_goal(x) and sat_goal(b)"
            raise columns.source.error(columns.solve_offset, cause) from None
        request.is_front = is_front and bool(request.goal_names)

    def _name(self, node: int) -> str:
        if self.kind[node] == kinds.CALL:
            node = self.columns.elements(self.value[node])[0]
        if self.kind[node] != kinds.ATOM:
            raise _BadArgumentsError
        return self.columns.symbols.name(self.value[node])

    def _order(self, node: int) -> str:
        if (order := self._name(node)) not in VARIABLE_CHOICES:
            self.warn(f"unknown variable choice '{order}'; using input_order")
        return VARIABLE_CHOICES.get(order, "lexico")

    def _choices(self, order_node: int, choice_node: int, rest: list[int]) -> tuple[str, str, str]:
        order, choice = self._order(order_node), self._name(choice_node)
        if choice not in VALUE_CHOICES:
            self.warn(f"unknown value choice '{choice}'; using indomain_min")
            choice = "indomain_min"
        for node in rest[:1]:
            if self.kind[node] & (kinds.ATOM | kinds.CALL) and self._name(node) != "complete":
                self.warn(f"unknown way to explore '{self._name(node)}'; using complete")
        return order, *VALUE_CHOICES[choice]

    def _real(self, node: int) -> float:
        is_float = self.kind[node] == kinds.FLOAT
        number = self.columns.objects[self.value[node]] if is_float else self.value[node]
        if not self.kind[node] & (kinds.INT | kinds.FLOAT) or not isinstance(number, int | float):
            raise _BadArgumentsError
        return max(-LIMIT, min(LIMIT, number))

    def _elements(self, node: int, allowed: int) -> range:
        # MiniZinc leaves a short array that does not count from 1 as `array1d(0..3, [...])`.
        if self.kind[node] == kinds.CALL and re.fullmatch(r"array\dd", self._name(node)):
            node = self.columns.elements(self.value[node])[-1]
        is_array = self.kind[node] == kinds.ARRAY
        if not is_array or self.columns.array_kinds.at[self.value[node]] & ~allowed:
            raise _BadArgumentsError
        return self.columns.elements(self.value[node])

    def _integers(self, node: int) -> list[Variable]:
        nodes = self._elements(node, NUMBERS | NUMBER_VARIABLES)
        return [self.variables.variable(x) for x in nodes if self.kind[x] & NUMBER_VARIABLES]

    def _hint(self, xs: int, values: int) -> Hint:
        hint = Hint({}, {})
        anything = NUMBERS | kinds.SET | kinds.FLOAT
        hinted = self._elements(xs, anything | kinds.VARIABLE)
        for x, value in zip(hinted, self._elements(values, anything)):
            if self.kind[x] & NUMBER_VARIABLES and self.kind[value] & NUMBERS:
                number = max(-LIMIT, min(LIMIT, self.value[value]))
                hint.numbers.setdefault(self.variables.variable(x), number)
            elif (
                self.floats
                and self.kind[x] == kinds.FLOAT_VARIABLE
                and self.kind[value] == kinds.FLOAT
            ):
                hints = self.floats.reals.hints
                hints.setdefault(self.floats.variable(x), self.floats.number(value))
            elif self.kind[x] == kinds.SET_VARIABLE and self.kind[value] == kinds.SET:
                hint.sets[self.variables.variable(x)] = self.columns.ranges(self.value[value])
        return hint

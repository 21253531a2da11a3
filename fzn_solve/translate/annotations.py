"""Read the annotations of the solve item into a plan for the search."""

from collections.abc import Callable

from fzn_engine.arrays import View
from fzn_engine.branching.set_phase import Elements
from fzn_engine.branching.strategy import VALUE_CHOICES, VARIABLE_CHOICES
from fzn_engine.core.constants import LIMIT
from fzn_engine.search.problem import IntSearch, Problem, Relaxation, Restarts, SetSearch, WarmStart
from fzn_parser import constants as kinds
from fzn_solve.translate.variables import Variables

NUMBERS = kinds.INT | kinds.BOOL
NUMBER_VARIABLES = kinds.INT_VARIABLE | kinds.BOOL_VARIABLE
# These say nothing about the search.
SILENT = ("mzn_", "ctx_", "float_search", "output_", "doc_comment")


class _BadArgumentsError(Exception):
    pass


class AnnotationReader:
    """Any annotation may be ignored, so one that is unknown or malformed only gives a warning."""

    def __init__(self, variables: Variables, problem: Problem, warn: Callable[[str], None]) -> None:
        self.variables = variables
        self.columns = variables.columns
        self.kind = self.columns.node_kind.at
        self.value = self.columns.node_value.at
        self.problem = problem
        self.warn = warn
        self.warnings: set[str] = set()

    def read(self, node: int) -> None:
        if not self.kind[node] & (kinds.ATOM | kinds.CALL):
            return
        is_call = self.kind[node] == kinds.CALL
        head, *arguments = self.columns.elements(self.value[node]) if is_call else [node]
        name = self._name(head)
        try:
            self._read_call(name, arguments)
        except _BadArgumentsError:
            self._warn_once(
                f"ignoring the annotation '{name}', whose arguments are not as expected"
            )

    def _read_call(self, name: str, arguments: list[int]) -> None:
        problem = self.problem
        match name, arguments:
            case (("seq_search" | "warm_start_array"), [parts]):
                for part in self._elements(parts, kinds.ATOM | kinds.CALL):
                    self.read(part)
            case (("int_search" | "bool_search"), [xs, order, choice, *_]):
                problem.steps.append(IntSearch(self._views(xs), *self._choices(order, choice)))
            case "set_search", [xs, order, choice, *_]:
                nodes = self._elements(xs, kinds.SET | kinds.SET_VARIABLE)
                sets = [self._members(x) for x in nodes]
                problem.steps.append(SetSearch(sets, *self._choices(order, choice)))
            case "warm_start", [xs, values]:
                problem.steps.append(WarmStart(self._hints(xs, values)))
            case "restart_none", []:
                problem.restarts = Restarts("none", 1)
            case (("restart_constant" | "restart_linear" | "restart_luby"), [scale]):
                problem.restarts = Restarts(name.removeprefix("restart_"), int(self._real(scale)))
            case "restart_geometric", [base, scale]:
                problem.restarts = Restarts("geometric", int(self._real(scale)), self._real(base))
            case "relax_and_reconstruct", [xs, percent, *_]:
                problem.relaxation = Relaxation(self._views(xs), int(self._real(percent)))
            case _ if not name.startswith(SILENT):
                self._warn_once(f"ignoring the unknown annotation '{name}'")

    def _warn_once(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.add(message)
            self.warn(message)

    def _name(self, node: int) -> str:
        if self.kind[node] == kinds.CALL:
            node = self.columns.elements(self.value[node])[0]
        if self.kind[node] != kinds.ATOM:
            raise _BadArgumentsError
        return self.columns.symbols.name(self.value[node])

    def _choices(self, order_node: int, choice_node: int) -> tuple[str, str]:
        order, choice = self._name(order_node), self._name(choice_node)
        if order not in VARIABLE_CHOICES:
            self._warn_once(f"unknown variable choice '{order}'; using input_order")
            order = "input_order"
        if choice not in VALUE_CHOICES:
            self._warn_once(f"unknown value choice '{choice}'; using indomain_min")
            choice = "indomain_min"
        return order, choice

    def _real(self, node: int) -> float:
        is_float = self.kind[node] == kinds.FLOAT
        number = self.columns.objects[self.value[node]] if is_float else self.value[node]
        if not self.kind[node] & (kinds.INT | kinds.FLOAT) or not isinstance(number, int | float):
            raise _BadArgumentsError
        return max(-LIMIT, min(LIMIT, number))

    def _elements(self, node: int, allowed: int) -> range:
        if (
            self.kind[node] != kinds.ARRAY
            or self.columns.array_kinds.at[self.value[node]] & ~allowed
        ):
            raise _BadArgumentsError
        return self.columns.elements(self.value[node])

    def _views(self, node: int) -> list[View]:
        nodes = self._elements(node, NUMBERS | NUMBER_VARIABLES)
        return [self.variables.view(x) for x in nodes if self.kind[x] & NUMBER_VARIABLES]

    def _members(self, node: int) -> Elements:
        members = self.variables.set_term(node).members or {}
        return [(value, self.problem.engine.as_number(held)) for value, held in members.items()]

    def _hints(self, xs: int, values: int) -> list[tuple[View, int]]:
        hints = []
        anything = NUMBERS | kinds.SET | kinds.FLOAT
        for x, value in zip(
            self._elements(xs, anything | kinds.VARIABLE), self._elements(values, anything)
        ):
            if self.kind[x] & NUMBER_VARIABLES and self.kind[value] & NUMBERS:
                hints.append((self.variables.view(x), max(-LIMIT, min(LIMIT, self.value[value]))))
            elif self.kind[x] == kinds.SET_VARIABLE and self.kind[value] == kinds.SET:
                wanted = self.variables.set_term(value)
                store = self.problem.engine.store
                hints += [(y, int(store.is_true(wanted.holds(v)))) for v, y in self._members(x)]
        return hints

"""Gather what a model says of parities, as systems of equations for elimination.

That is its XORs, its remainders by even numbers, and its equations in which some wide variable has
an even weight. The parity of a wide variable is a column too, until elimination removes it.
"""

from fzn_engine.arrays import Exact
from fzn_engine.core.constants import NO_ORIGIN
from fzn_engine.model.constants import ALWAYS, LINEAR, PARITY
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.logic.gauss import post_gauss

MOST_ROWS = 2000  # of one system
ONE = -1  # in an equation, the right side

Equation = set[Variable]  # an even number of these are odd


class Parities:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.model: Model = variables.model
        self.equations: list[Equation] = []

    def post(self) -> None:
        self._gather()
        if len(self.equations) > 1:
            self._add_definitions()
            for system in _systems(self.equations):
                if 1 < len(system) <= MOST_ROWS:
                    self._post_system(system)

    def _gather(self) -> None:
        model = self.model
        remainder: int = KINDS["remainder"]
        for c in range(model.constraint_count):
            if model.kind.at[c] == PARITY and model.is_live.at[c]:
                self._add_xor(c)
            elif model.is_plain(c, remainder):
                first = model.start.at[c]
                divisor = model.operand.at[first + 1]
                if model.is_fixed(divisor) and not model.low.at[divisor] & 1:
                    self._add([model.operand.at[first], model.operand.at[first + 2]], 0)
            elif model.kind.at[c] == LINEAR and self._has_even_slack(c):
                self._add_row(c)

    def _is_wide(self, x: Variable) -> bool:
        return not self.model.is_fixed(x) and not self.model.is_binary(x)

    def _has_even_slack(self, row: int) -> bool:
        model = self.model
        has_slack = False
        for i in range(model.start.at[row], model.end.at[row] if model.is_equation(row) else 0):
            if not model.weight.at[i] & 1:
                has_slack = has_slack or not model.is_fixed(model.operand.at[i])
            elif self._is_wide(model.operand.at[i]):
                return False
        return has_slack

    def _add_xor(self, c: int) -> None:
        model = self.model
        when = model.when.at[c]
        if model.unless.at[c] == when ^ 1:
            conditions = [model.condition(i) for i in range(model.start.at[c], model.end.at[c])]
            conditions.append(when)
            self._add([k >> 1 for k in conditions], sum([k & ALWAYS for k in conditions]))

    def _add_row(self, row: int) -> None:
        terms = self.model.terms(row)
        self._add([x for x, weight in terms.items() if weight & 1], self.model.most.at[row])

    def _add(self, variables: list[Variable], side: int) -> None:
        self.variables.store.spend(50 + 20 * len(variables))
        equation: Equation = set()
        x: Variable
        for x in variables:
            if self.model.is_fixed(x):
                side ^= self.model.low.at[x]
            else:
                equation ^= {x}
        self.equations.append(equation | {ONE} if side & 1 else equation)

    def _add_definitions(self) -> None:
        """The equations that have an odd weight on a wide variable of those found."""
        model = self.model
        wide = {x for equation in self.equations for x in equation if x != ONE and self._is_wide(x)}
        for row in range(model.constraint_count if wide else 0):
            for i in range(model.start.at[row], model.end.at[row] if model.is_equation(row) else 0):
                if model.weight.at[i] & 1 and model.operand.at[i] in wide:
                    self._add_row(row)
                    break

    def _post_system(self, system: list[Equation]) -> None:
        engine = self.variables.engine
        columns = sorted(set().union(*system) - {ONE})
        binary = [x for x in columns if self.model.is_binary(x)]
        order = [ONE, *binary, *[x for x in columns if not self.model.is_binary(x)]]
        bits = {x: 2**place for place, x in enumerate(order)}
        rows = self._reduced([sum([bits[x] for x in equation]) for equation in system])
        rows = [row for row in rows if row.bit_length() <= len(binary) + 1]
        engine.origin = NO_ORIGIN
        if 1 in rows:
            engine.inconsistent = True
        elif len(rows) > 1:
            post_gauss(engine, [self.variables.literal(2 * x) for x in binary], rows)

    def _reduced(self, rows: list[Exact]) -> list[Exact]:
        """Rows with the same solutions, each with a highest bit that no other has."""
        reduced: list[Exact] = []
        for row in rows:
            self.variables.store.spend(len(reduced) * (8 + row.bit_length() // 256))
            for other in reduced:
                row = min(row, row ^ other)
            if row:
                reduced = [min(other, other ^ row) for other in reduced] + [row]
        return reduced


def _systems(equations: list[Equation]) -> list[list[Equation]]:
    """The groups that share no variable."""
    having: dict[Variable, list[int]] = {}
    for number, equation in enumerate(equations):
        for x in equation - {ONE}:
            having.setdefault(x, []).append(number)
    systems = []
    taken = set()
    for first in range(len(equations)):
        members = [] if first in taken else [first]
        taken.add(first)
        for number in members:
            for x in sorted(equations[number]):
                fresh = [other for other in having.pop(x, []) if other not in taken]
                taken.update(fresh)
                members += fresh
        systems.append([equations[number] for number in members])
    return systems

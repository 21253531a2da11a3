"""Gather what a model says of parities, as systems that the search keeps in reduced form.

That is its XORs, its remainders by even numbers, and its equations whose odd weights are only some,
and only on bits. The parity of a wider variable is a column too, until elimination removes it.
"""

from fzn_engine.arrays import Exact
from fzn_engine.model.constants import ALWAYS, CONDITION, LINEAR, NEVER, NUMBER, PARITY
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass, Workspace

MOST_ROWS = 2000  # of one system
WORD = 62  # bits of a row in one number; none is then negative
WORD_MASK: Exact = 2**62 - 1
ONE = -1  # in an equation, the right side

Equation = set[Variable]  # an even number of these are odd


class Parities(Pass):
    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.equations: list[Equation] = []
        self.sources: list[int] = []  # by equation

    def run(self) -> None:
        self._gather()
        if len(self.equations) > 1:
            self._add_definitions()
            for system in _systems(self.equations):
                if 1 < len(system) <= MOST_ROWS:
                    self._add_system(system)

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
                    self._add(c, [model.operand.at[first], model.operand.at[first + 2]], 0)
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
            self._add(c, [k >> 1 for k in conditions], sum([k & ALWAYS for k in conditions]))

    def _add_row(self, row: int) -> None:
        terms = self.model.terms(row)
        self._add(row, [x for x, weight in terms.items() if weight & 1], self.model.most.at[row])

    def _add(self, source: int, variables: list[Variable], side: int) -> None:
        self.space.spend(50 + 20 * len(variables))
        self.sources.append(source)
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

    def _add_system(self, members: list[int]) -> None:
        system = [self.equations[number] for number in members]
        columns = sorted(set().union(*system) - {ONE})
        binary = [x for x in columns if self.model.is_binary(x)]
        order = [ONE, *binary, *[x for x in columns if not self.model.is_binary(x)]]
        bits = {x: 2**place for place, x in enumerate(order)}
        rows = self._reduced([sum([bits[x] for x in equation]) for equation in system])
        rows = [row for row in rows if row.bit_length() <= len(binary) + 1]
        if 1 in rows:
            self.model.is_infeasible = True
        elif len(rows) > 1:
            self._close(binary, rows, [self.sources[number] for number in members])

    def _close(self, binary: list[Variable], rows: list[Exact], sources: list[int]) -> None:
        model = self.model
        shifts = list(range(0, len(binary) + 1, WORD))
        self.space.spend(10 * len(rows) * len(shifts))
        model.add_array(CONDITION, [2 * x for x in binary])
        model.add_argument(NUMBER, WORD)
        model.add_array(NUMBER, [row >> shift & WORD_MASK for row in rows for shift in shifts])
        model.add_array(NUMBER, [row.bit_length() - 1 for row in rows])
        system = model.close(KINDS["parity_system"], ALWAYS, NEVER)
        model.derive(system, sources[0])
        for source in sources[1:]:
            model.note_source(system, source)
        self.space.changes += 1

    def _reduced(self, rows: list[Exact]) -> list[Exact]:
        """Rows with the same solutions, each with a highest bit that no other has."""
        reduced: list[Exact] = []
        for row in rows:
            self.space.spend(len(reduced) * (8 + row.bit_length() // 256))
            for other in reduced:
                row = min(row, row ^ other)
            if row:
                reduced = [min(other, other ^ row) for other in reduced] + [row]
        return reduced


def _systems(equations: list[Equation]) -> list[list[int]]:
    """The groups that share no variable, as lists of places."""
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
        systems.append(members)
    return systems

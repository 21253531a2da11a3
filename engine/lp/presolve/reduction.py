"""Take out the rows and columns that a program can do without.

Every wanted solution keeps an image, with the same values in the columns that are left. So bounds
and fixings for the small program hold for the large one.
"""

from fzn_engine.arrays import Bytes, Doubles, Longs, doubles, flags, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.presolve.lines import Line
from fzn_engine.lp.presolve.restoration import Restoration
from fzn_engine.lp.program import Program
from fzn_engine.lp.rows import Rows

MOST_ROUNDS = 8
LONGEST_SOURCE = 40  # of an equation that is added to other rows
MOST_COPIED = 2000  # terms of a row, for the way back to its slacks
MOST_FILL = 6  # new terms, less those that go
LEAST_PIVOT = 1e-3  # as a part of its equation's largest weight


class Reduction:
    def __init__(self, program: Program, given: Doubles, implied: ColumnBox) -> None:
        """`implied` is the given bounds after propagation, which would hide what is free."""
        self.store = program.store
        self.goal = program.goal
        self.implied = implied
        self.box = ColumnBox(program.store, given, implied.is_whole)
        self.lines: dict[int, Line] = {}
        self.users: dict[int, set[int]] = {}  # the rows of each column that is left
        self.restoration = Restoration(self.box)
        self.changes = 0
        self.is_infeasible = False
        self._read_columns()
        for row in range(program.rows.count):
            if row == 0 or program.pool.matters(row):
                self._read_row(program.rows, row)

    def _read_columns(self) -> None:
        self.store.spend(4 * self.box.count)
        for column in range(self.box.count):
            is_fixed = self._is_fixed(self.implied, column)
            for side in range(2 * column, 2 * column + 2):
                if is_fixed or self.box.is_whole[column]:
                    self.box.least[side] = self.implied.least[side]
            if not is_fixed:
                self.users[column] = set()

    def _is_fixed(self, box: ColumnBox, column: int) -> bool:
        is_near = box.width(column) <= 1e-12 * box.reach(column) < ENDLESS
        is_fixed = box.width(column) == 0 or (is_near and not box.is_whole[column])
        return is_fixed and column != self.goal

    def _read_row(self, rows: Rows, row: int) -> None:
        line: Line = Line(rows, row)
        self.store.spend(40 + 15 * rows.length(row))
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            column = rows.column.at[i]
            if rows.weight.at[i] and self._is_fixed(self.implied, column):
                line.take_out(rows.weight.at[i], column, self.box.least)
            elif rows.weight.at[i]:
                line.weights[column] = rows.weight.at[i]
        if row == 0 or (line.weights and self._has_side(line)):
            self.lines[row] = line
            for key in line.weights:
                self.users[key].add(row)

    def run(self) -> None:
        self._merge_opposite_rows()
        for _ in range(MOST_ROUNDS):
            self.changes = 0
            for column in list(self.users):
                if column != self.goal:
                    self._reduce_column(column)
            for row in list(self.lines):
                if row:
                    self._reduce_row(row)
            if 100 * self.changes <= len(self.lines):
                return

    # Rows

    def _merge_opposite_rows(self) -> None:
        """The engine has `sum = 1` as a clause and an at-most-one."""
        seen: dict[frozenset[tuple[int, float]], Line] = {}
        line: Line
        first: Line
        for row, line in list(self.lines.items()):
            if row and len(line.weights) > 2 and not line.is_equation() and line.is_exact():
                self.store.spend(40 * len(line.weights))
                if line.weights[min(line.weights)] < 0:
                    line.negate()
                first = seen.setdefault(frozenset(line.weights.items()), line)
                if first is not line:
                    first.least, first.most = (
                        max(first.least, line.least),
                        min(first.most, line.most),
                    )
                    self.is_infeasible = self.is_infeasible or first.least > first.most + 1e-6
                    first.least = min(first.least, first.most)
                    self._drop_row(row)

    def _has_side(self, line: Line) -> bool:
        """It loses one that the bounds imply."""
        if line.most < ENDLESS and line.greatest(1.0, self.box.least, NONE) <= _eased(line.most):
            line.most = ENDLESS if not line.is_equation() else line.most
        if line.least > -ENDLESS and line.greatest(-1.0, self.box.least, NONE) <= _eased(
            -line.least
        ):
            line.least = -ENDLESS if not line.is_equation() else line.least
        return line.most < ENDLESS or line.least > -ENDLESS

    def _reduce_row(self, row: int) -> None:
        line: Line = self.lines[row]
        self.store.spend(30 + 25 * len(line.weights))
        if len(line.weights) == 1:
            self._make_bounds(line, next(iter(line.weights)))
        elif not line.weights:
            self.is_infeasible = self.is_infeasible or line.least > 1e-6 or line.most < -1e-6
        if len(line.weights) < 2 or not self._has_side(line):
            self._drop_row(row)
        elif line.most == ENDLESS or line.least == -ENDLESS:
            integers = [x for x in line.weights if self.box.is_whole[x]]
            line.tighten_weights(
                -1.0 if line.most == ENDLESS else 1.0, self.implied.least, integers
            )

    def _make_bounds(self, line: Line, column: int) -> None:
        least = self.box.least
        for side in range(2 * column, 2 * column + 2):
            value = line.end(side)
            value = -self.box.floor(1e-9 - value) if self.box.is_whole[column] else value
            if value > -least[side ^ 1] + 1e-6 * (1 + abs(value)):
                self.is_infeasible = True
            least[side] = max(least[side], min(value, -least[side ^ 1]))

    def _drop_row(self, row: int) -> None:
        for column in self.lines.pop(row).weights:
            self.users[column].discard(row)
        self.changes += 1

    # Columns

    def _reduce_column(self, column: int) -> None:
        users: set[int] = self.users[column]
        self.store.spend(30 + 10 * len(users))
        is_slack = len(users) == 1 and 0 not in users and not self.box.is_whole[column]
        if is_slack:
            line: Line = self.lines[next(iter(users))]
            line.slacks += 1
            is_slack = line.slacks * len(line.weights) < MOST_COPIED or line.slacks == 1
        if is_slack or self._is_fixed(self.box, column) or self._is_dominated(column):
            self._take_out(column)
            return
        source = self._source_for(column)
        if source != NONE:
            self._substitute(column, source)

    def _is_dominated(self, column: int) -> bool:
        """If no row and no cost minds a side falling, it gets its least value."""
        may_fall = may_rise = True
        line: Line
        for row in self.users[column]:
            line = self.lines[row]
            is_positive: bool = line.weights[column] > 0
            if line.most < ENDLESS:
                may_rise, may_fall = may_rise and not is_positive, may_fall and is_positive
            if line.least > -ENDLESS:
                may_rise, may_fall = may_rise and is_positive, may_fall and not is_positive
            if not (may_fall or may_rise):
                return False
        side = 2 * column + (0 if may_fall else 1)
        if self.box.least[side] > -ENDLESS:
            self.box.least[side ^ 1] = -self.box.least[side]
            return True
        return 0 not in self.users[column]  # and its rows will lose their sides

    def _take_out(self, column: int) -> None:
        line: Line
        if not self._is_fixed(self.box, column):
            self.restoration.note(column, [self.lines[row] for row in self.users[column]])
        for row in self.users.pop(column):
            line = self.lines[row]
            line.take_out(line.weights.pop(column), column, self.box.least)
        self.changes += 1

    def _source_for(self, column: int) -> int:
        """An equation that can stand for it at little cost, or NONE."""
        users: set[int] = self.users[column]
        others: int = len(users) - 1 - (0 in users)
        line: Line
        for row in users:
            line = self.lines[row]
            length: int = len(line.weights)
            is_cheap = others * (length - 2) <= length + MOST_FILL and length <= LONGEST_SOURCE
            is_fit = (
                line.is_equation()
                and (is_cheap or not others)
                and self._may_pivot(line, column, LEAST_PIVOT if others else 0.0)
            )
            if is_fit and (not others or length == 2 or self._is_implied(line, column)):
                return int(row)
        return NONE

    def _may_pivot(self, line: Line, column: int, least: float) -> bool:
        pivot: float = abs(line.weights[column])
        other: int
        weight: float
        self.store.work += 4 * len(line.weights)
        for other, weight in line.weights.items():
            is_whole = self.box.is_whole[other] != 0 and self.box.is_integer(weight)
            if pivot < least * abs(weight) or (self.box.is_whole[column] and not is_whole):
                return False
        is_unit = pivot == 1 and self.box.is_integer(line.most)
        is_short = len(line.weights) == 2 or self.box.width(column) > 1
        return not self.box.is_whole[column] or (is_unit and is_short)

    def _is_implied(self, line: Line, column: int) -> bool:
        """Whether the other columns of its equation keep it within its bounds."""
        weight: float = line.weights[column]
        least = self.box.least
        self.store.work += 20 * len(line.weights)
        most = line.most + line.greatest_term(-weight, column, least)
        minus_least = line.greatest_term(weight, column, least) - line.least
        if line.greatest(1.0, least, column) > _eased(most):
            return False
        return line.greatest(-1.0, least, column) <= _eased(minus_least)

    def _substitute(self, column: int, source_row: int) -> None:
        """The equation stays, as a row that holds the column's bounds."""
        source: Line = self.lines[source_row]
        targets = [row for row in self.users[column] if row != source_row]
        line: Line
        self.store.spend(60 * len(targets) * len(source.weights))
        for row in targets:
            line = self.lines[row]
            if not line.cancel(column, source, True):
                return
        for row in targets:
            line = self.lines[row]
            line.cancel(column, source, False)
            for other in source.weights:
                if other in line.weights:
                    self.users[other].add(row)
                else:
                    self.users[other].discard(row)
        self._take_out(column)
        self._reduce_row(source_row)

    # The result

    def program(self) -> Program:
        kept = self.restoration.kept = list(self.users)
        place: Longs = longs(self.box.count)
        least: Doubles = doubles(2 * len(kept))
        is_whole: Bytes = flags(len(kept))
        column: int
        for k in range(len(kept)):
            column = kept[k]
            place[column] = k
            is_whole[k] = self.box.is_whole[column]
            for flip in range(2):
                side = 2 * column + flip
                value = min(self.implied.least[side], -self.box.least[side ^ 1])
                least[2 * k + flip] = max(self.box.least[side], value)
        rows: Rows = Rows()
        line: Line
        weight: float
        for line in self.lines.values():
            self.store.spend(10 + 10 * len(line.weights))
            for column, weight in line.weights.items():
                rows.add_term(weight, place[column])
            rows.close(line.least, line.most)
            rows.blur = max(rows.blur, line.blur)
        program: Program = Program(rows, ColumnBox(self.store, least, is_whole), place[self.goal])
        for row in range(1, rows.count):
            if rows.is_equation(row):
                program.pool.load(row)
        return program


def _eased(most: float) -> float:
    """To drop a side is always safe, so one that is implied but for rounding goes too."""
    return most + 1e-12 * abs(most) + 1e-13

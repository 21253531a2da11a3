"""Post the continuous part of a model, after all the rest."""

from math import inf, nextafter

from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.model.constants import ALWAYS, AT_MOST_ONE, CLAUSE, LIMIT, LINEAR, UNLIMITED
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.reals.curves import post_curve
from fzn_engine.propagators.reals.functions import FUNCTIONS, SQUARE, exponential, power_function
from fzn_engine.propagators.reals.grid import cell, edge
from fzn_engine.propagators.reals.rows import post_real_sum
from fzn_engine.propagators.reals.sides import Sides
from fzn_engine.propagators.reals.system import Curve, Row, Splitting, System
from fzn_engine.rational import ONE, Bound, Fraction, Terms, add_to, double
from fzn_engine.stack import Stack

INTEGER_TERMS = 20_000  # in the integers' rows that a ray is held against
SMALLEST, LARGEST = edge(1), edge(cell(inf))
LEAST_UNIT = 1e-40


def _rounded_down(number: Bound) -> float:
    """To a double within the grid's range of sizes."""
    value = double(number)
    value = nextafter(value, -inf) if value > number else value
    if 0 < abs(value) < SMALLEST:
        return 0.0 if value > 0 else -SMALLEST
    return -inf if value < -LARGEST else min(value, LARGEST)


def _unit(rows: list[Row], bounds: list[tuple[Bound, Bound]]) -> float:
    """The smallest size that the model's own numbers give a real, or 1 if that is less."""
    sizes = [abs(double(end)) for own in bounds for end in own]
    for row in rows:
        weight = max((abs(w) for x, w in row.terms.items() if x < len(bounds)), default=0)
        sizes += [double(abs(row.side) / weight)] if weight and row.side else []
    return max(LEAST_UNIT, min([1.0, *filter(None, sizes)]))


class RealPosting:
    def __init__(self, reals: Reals, variables: Variables) -> None:
        self.reals = reals
        self.model = variables.model
        self.variables = variables
        self.engine = variables.engine
        self.columns = {x: column for column, x in enumerate(reals.bounds)}
        self.integer_columns: dict[Variable, int] = {}
        # What presolve has left in the place of each linked integer.
        self.successors = dict(zip(reals.linked, self.model.arguments(reals.link)[0]))

    def post(self) -> System:
        reals, engine, store = self.reals, self.engine, self.engine.store
        curves = list(map(self._curve, reals.functions))
        rows = list(map(self._row, reals.rows))
        columns = ((f, map(self.column, (f.result, *f.arguments))) for f in reals.rewritten)
        rewritten = [Curve(f.name, result, x, y) for f, (result, x, y) in columns]
        objective = self._objective()
        integer_rows, endless = self._integer_rows()
        integers = [self.variables.view(x) for x in self.integer_columns]
        bounds = list(reals.bounds.values())
        declared = [_rounded_down(end) for low, high in bounds for end in (low, -high)]
        cells = [
            store.new_variable(cell(a), cell(-b)) for a, b in zip(declared[::2], declared[1::2])
        ]
        sides = Sides(engine.because, cells + integers, declared, len(cells), _unit(rows, bounds))
        system = System(sides, bounds, rows, curves)
        system.objective, system.integer_rows = objective, integer_rows
        system.endless = endless
        system.rewritten = rewritten
        for x, stand_in in reals.stand_ins.items():
            integer, unit, offset = reals.scaled[x]
            if integer:
                system.multiples[self.columns[stand_in]] = self.column(integer), unit, offset
        self._add_plan(system)
        self._post_propagators(system)
        return system

    def _post_propagators(self, system: System) -> None:
        engine = self.engine
        for row, given in zip(system.rows, self.reals.rows):
            engine.origin = given.origin
            weights = {x: double(weight) for x, weight in row.terms.items()}
            for sign in (1, -1) if row.relation == "=" else (1,):
                signed = {x: sign * weight for x, weight in weights.items()}
                post_real_sum(engine, system.sides, signed, sign * double(row.side), row.condition)
        for curve, function in zip(system.curves, self.reals.functions):
            engine.origin = function.origin
            post_curve(engine, system.sides, curve)

    def _own_column(self, x: Variable) -> int:
        return self.integer_columns.setdefault(x, len(self.columns) + len(self.integer_columns))

    def column(self, x: Variable) -> int:
        """Of a variable that a real row or function has."""
        return self.columns[x] if x in self.columns else self._own_column(self.successors[x])

    def _row(self, row: RealRow) -> Row:
        self.engine.spend(200 + 100 * len(row.terms))
        terms = {self.column(x): weight for x, weight in row.terms.items()}
        if len(terms) < len(row.terms):
            terms = {}
            for x, weight in row.terms.items():
                add_to(terms, weight, {self.column(x): ONE})
        if row.when == ALWAYS:
            return Row(terms, row.relation, row.side)
        condition = self.variables.literal(2 * self.successors[row.when >> 1] + (row.when & 1))
        switch = 2 * self.column(row.when >> 1) + (row.when & 1)
        return Row(terms, row.relation, row.side, condition, NONE if condition == TRUE else switch)

    def _curve(self, given: RealFunction) -> Curve:
        reals, name, arguments = self.reals, given.name, given.arguments
        result, x, *rest = map(self.column, [given.result, *arguments])
        function = FUNCTIONS.get(name)
        if name == "product" and x == rest[0]:
            function = SQUARE
        elif name == "power":
            base, power = (
                reals.value_if_fixed(y) if y in reals.bounds else None for y in arguments
            )
            if power is not None and (power >= 2 or power.denominator > 1):
                function = SQUARE if power == 2 else power_function(power)
            elif base is not None and base > 0 and base != 1:
                function, x, arguments = exponential(base), rest[0], arguments[1:]
        if function is None:
            return Curve(name, result, x, rest[0])
        if arguments[0] in reals.bounds:
            reals.narrow(
                arguments[0], *(Fraction(e) if abs(e) < inf else e for e in function.domain)
            )
        return Curve("function", result, x, NONE, function)

    def _objective(self) -> int:
        if goal := self.reals.goal:
            return 2 * self.columns[goal.variable] + (goal.sign < 0)
        goals = self.model.goals
        return 2 * self._own_column(goals[0].variable) + (goals[0].sign < 0) if goals else NONE

    def _integer_rows(self) -> tuple[list[Row], set[int]]:
        """The plain rows and clauses, and the open sides of integers that are in nothing else."""
        model, scope = self.model, Stack()
        room = INTEGER_TERMS
        rows: list[Row] = []
        elsewhere: set[Variable] = set()
        for constraint in range(model.constraint_count if model.open_sides else 0):
            self.engine.spend(100)
            kind = model.kind.at[constraint]
            is_row = kind in (LINEAR, CLAUSE, AT_MOST_ONE) and model.is_plain(constraint, kind)
            if is_row and model.length(constraint) <= room:
                room -= model.length(constraint)
                rows += self._as_rows(constraint)
            elif model.is_live.at[constraint] and constraint != self.reals.link:
                model.list_variables(constraint, scope)
                elsewhere.update(scope.to_list())
        ends = ((side >> 1, side & 1) for side in model.open_sides)
        return rows, {
            2 * self.integer_columns[x] + is_high
            for x, is_high in ends
            if x in self.integer_columns
            and x not in elsewhere
            and model.ranges(x)[-is_high][is_high] in (-LIMIT, LIMIT)
        }

    def _as_rows(self, constraint: int) -> list[Row]:
        model = self.model
        self.engine.spend(200 * model.length(constraint))
        terms: Terms = {
            self._own_column(x): Fraction(w) for x, w in model.terms(constraint).items()
        }
        least, most = model.least.at[constraint], model.most.at[constraint]
        if model.kind.at[constraint] != LINEAR:
            places = range(model.start.at[constraint], model.end.at[constraint])
            side = 1 - sum(model.weight.at[i] < 0 for i in places)
            least, most = (side, most) if model.kind.at[constraint] == CLAUSE else (least, side)
        if least == most:
            return [Row(terms, "=", Fraction(most))]
        rows = [Row(terms, "<=", Fraction(most))] * (most != UNLIMITED)
        negated = Row({x: -weight for x, weight in terms.items()}, "<=", Fraction(-least))
        return rows + [negated] * (least != -UNLIMITED)

    def _add_plan(self, system: System) -> None:
        reals, columns = self.reals, self.columns
        system.pinned = [columns[x] for x in reals.bounds if x in reals.pinned]
        system.hints = {columns[x]: double(v) for x, v in reals.hints.items() if x in reals.bounds}
        for phase in reals.phases:
            own = [columns[x] for x in phase.variables]
            system.splittings.append(Splitting(own, phase.precision, phase.order, phase.value))

"""Sets over a wide universe become sets of a few points, each an integer variable.

Take a solution, and delete from all sets each element that nothing needs: one that no size counts,
no constant holds, no membership names, and that tells no two sets apart. What is left is a solution
too, since the operations on sets work element by element. So the sets need only so many points.
Those are in rising order, which lets every constraint between sets stand as it is.
"""

from fzn_engine.model.constants import (
    ALWAYS,
    BOOLEAN,
    CLAUSE,
    CONSTANT_SET,
    FIRST_GLOBAL,
    INTEGER,
    MANY,
    NEVER,
    SET,
    SET_OF_INTEGERS,
    UNLIMITED,
    VARIABLE,
)
from fzn_engine.model.kinds import CONDITIONAL, FILTER, KINDS, NAMES, RECORDS
from fzn_engine.model.plan import Condition, Phase, Ranges, Variable
from fzn_engine.model.ranges import size, union
from fzn_engine.presolve.workspace import Pass, Workspace

WIDE = 1000  # elements in a universe
POINT_COST = 10  # for one set or membership, against an element's Boolean
MOST_COST = 5_000_000
# For each relation, how many elements it may take to show that it holds, or that it fails.
WITNESSES = {"member": 1, "same_set": 1, "subset": 1, "set_no_later": 2}


class WideSets(Pass):
    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.points: list[Variable] = []
        self.source = 0  # the constraint that new ones come from

    def run(self) -> None:
        model = self.model
        if not any(size(shape) >= WIDE for shape in model.shapes):
            return
        sorts = model.sort.at[: model.variable_count]
        sets = [x for x, sort in enumerate(sorts) if sort == SET_OF_INTEGERS]
        wide = [x for x in sets if size(model.ranges(x)) >= WIDE]
        uses = self._uses(sets) if wide else {}
        for x in wide:
            if x in uses:
                self._try(*self._group(x, uses))

    def _places(self, c: int) -> list[tuple[int, Variable]]:
        """The sets of a constraint, each with the number of its argument."""
        model = self.model
        forms = model.weight.at[model.start.at[c] : model.end.at[c]]
        if not any(form & ~MANY == SET for form in forms):
            return []
        arguments = enumerate(model.arguments(c))
        return [(k, x) for k, words in arguments if forms[k] & ~MANY == SET for x in words]

    def _uses(self, sets: list[Variable]) -> dict[Variable, list[int]]:
        model = self.model
        uses: dict[Variable, list[int]] = {x: [] for x in sets}
        for c in range(model.constraint_count):
            self.space.spend(20)
            if model.is_live.at[c] and model.kind.at[c] >= FIRST_GLOBAL:
                for _, x in self._places(c):
                    uses.get(x, []).append(c)
        return uses

    def _group(
        self, first: Variable, uses: dict[Variable, list[int]]
    ) -> tuple[list[Variable], list[int]]:
        """The sets that constraints link to one, and those constraints. They leave `uses`."""
        sets, constraints = [first], dict.fromkeys(uses.pop(first))
        pending = list(constraints)
        while pending:
            self.space.spend(100)
            for _, x in self._places(pending.pop()):
                if x in uses:
                    sets.append(x)
                    fresh = [c for c in uses.pop(x) if c not in constraints]
                    constraints |= dict.fromkeys(fresh)
                    pending += fresh
        return sets, list(constraints)

    def _listed_constants(self, constraints: list[int]) -> set[Variable]:
        """Those whose elements must all be points."""
        model, listed = self.model, set()
        for c in constraints:
            filters = RECORDS[model.kind.at[c]].places(FILTER)
            constants = [(k, x) for k, x in self._places(c) if model.sort.at[x] == CONSTANT_SET]
            listed |= {x for k, x in constants if k not in filters or len(constants) > 1}
        return listed

    def _points_needed(self, constraints: list[int], listed: set[Variable]) -> int:
        model = self.model
        count = size(union([pair for x in listed for pair in model.ranges(x)]))
        for c in constraints:
            if RECORDS[model.kind.at[c]].standing == CONDITIONAL:
                count += WITNESSES[NAMES[model.kind.at[c]]]
            if model.kind.at[c] == KINDS["set_size"]:
                (x,), (total,) = model.arguments(c)
                count += max(0, min(model.high.at[total], size(model.ranges(x))))
        return count

    def _try(self, sets: list[Variable], constraints: list[int]) -> None:
        model, listed = self.model, self._listed_constants(constraints)
        count = self._points_needed(constraints, listed)
        cost = POINT_COST * count * (len(sets) + len(constraints))
        is_cheaper = cost <= min(MOST_COST, sum(size(model.ranges(x)) for x in sets))
        hull = union([pair for x in [*sets, *listed] for pair in model.ranges(x)])
        if not is_cheaper or count > size(hull) or any(self.space.is_frozen[x] for x in sets):
            return
        self.source = constraints[0] if constraints else 0
        self._make_points(count, hull[0][0], hull[-1][1])
        for x in sets:
            self._put_on_points(x)
        stand_ins: dict[Variable, Variable] = {}
        for c in constraints:
            self.source = c
            self._rewrite(c, listed, stand_ins)
        for step in model.plan.steps:
            if isinstance(step, Phase) and step.over_sets:
                step.variables[:] = [x for x in step.variables if x not in self.space.undo.points]
        self.space.changes += len(sets)

    def _make_points(self, count: int, low: int, high: int) -> None:
        new = self.space.new_variable
        self.points = [new(INTEGER, low + k, high - (count - 1 - k)) for k in range(count)]
        for k in range(1, count):
            row = self.model.add_row({self.points[k]: 1, self.points[k - 1]: -1}, 1, UNLIMITED)
            self._note(row)

    def _put_on_points(self, x: Variable) -> None:
        model = self.model
        universe = self.space.new_set(CONSTANT_SET, model.ranges(x))
        model.set_shape(x, self._numbers())
        self.space.undo.points[x] = self.points
        for k, point in enumerate(self.points):
            self._add_member(point, universe, self._holds(x, k), NEVER)

    def _numbers(self) -> Ranges:
        return [(0, len(self.points) - 1)] if self.points else []

    def _rewrite(self, c: int, listed: set[Variable], stand_ins: dict[Variable, Variable]) -> None:
        model = self.model
        if model.kind.at[c] == KINDS["member"]:
            self._rewrite_member(c)
            return
        for _, x in self._places(c):
            if model.sort.at[x] == CONSTANT_SET and x not in stand_ins:
                stand_ins[x] = self._stand_in(x, x in listed)
        for i in range(model.start.at[c], model.end.at[c]):
            word = model.operand.at[i]
            if model.weight.at[i] == SET:
                model.operand.at[i] = stand_ins.get(word, word)
            elif model.weight.at[i] == MANY + SET:  # other constraints may share the array
                sets = [stand_ins.get(x, x) for x in model.array(word)]
                model.operand.at[i] = model.cells.extend([len(sets), *sets])

    def _stand_in(self, constant: Variable, is_listed: bool) -> Variable:
        model = self.model
        x = self.space.new_set(SET_OF_INTEGERS, self._numbers())
        for k, point in enumerate(self.points):
            holds = self._holds(x, k)
            self._add_member(point, constant, holds, holds ^ 1)
        if is_listed:
            total = self.space.constant(size(model.ranges(constant)))
            model.add_argument(SET, x)
            model.add_argument(VARIABLE, total)
            self._note(model.close(KINDS["set_size"], ALWAYS, NEVER))
        return x

    def _rewrite_member(self, c: int) -> None:
        model = self.model
        (x,), (container,) = model.arguments(c)
        hits = []
        for k, point in enumerate(self.points):
            is_there, misses = self._new_condition(), self._new_condition()
            model.add_term(1, x)
            model.add_term(-1, point)
            self._note(model.close_row(0, 0, is_there, is_there ^ 1))
            self._add_clause([is_there ^ 1, self._holds(container, k) ^ 1], misses, misses ^ 1)
            hits.append(misses ^ 1)
        self._add_clause(hits, model.when.at[c], model.unless.at[c])
        self.space.remove(c)

    def _holds(self, x: Variable, k: int) -> Condition:
        holds = self._new_condition()
        self._add_member(self.space.constant(k), x, holds, holds ^ 1)
        return holds

    def _new_condition(self) -> Condition:
        self.space.spend(200)
        return 2 * self.space.new_variable(BOOLEAN, 0, 1)

    def _add_member(
        self, x: Variable, container: Variable, when: Condition, unless: Condition
    ) -> None:
        self.model.add_argument(VARIABLE, x)
        self.model.add_argument(SET, container)
        self._note(self.model.close(KINDS["member"], when, unless))

    def _add_clause(self, conditions: list[Condition], when: Condition, unless: Condition) -> None:
        for condition in conditions:
            self.model.add_condition(condition)
        self._note(self.model.close(CLAUSE, when, unless))

    def _note(self, constraint: int) -> None:
        self.model.derive(constraint, self.source)

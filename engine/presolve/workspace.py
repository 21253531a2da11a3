"""What the passes share: the model, what they must leave alone, and their smallest edits."""

from collections.abc import Callable

from fzn_engine.arrays import flags, grown, longs
from fzn_engine.model.constants import ALWAYS, FIRST_GLOBAL, LIMIT, NEVER, NONE, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Ranges, Variable
from fzn_engine.model.ranges import intersection
from fzn_engine.presolve.activity import Activity
from fzn_engine.presolve.constants import SAFE
from fzn_engine.presolve.undo import Undo
from fzn_engine.stack import Stack

POLL_WORK = 100_000
TRIAL_WORK = 1_000_000  # for a pass that searches; it earns more by what it finds
WORK_PER_CHANGE = 5000


class Workspace:
    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.undo = Undo(model)
        self.poll = poll
        self.work = 0
        self.next_poll = POLL_WORK
        self.work_limit = UNLIMITED
        self.changes = 0
        self.scope = Stack()
        # By variable.
        self.is_kept = flags(model.variable_count)  # the search needs it, so it is not eliminated
        self.is_frozen = flags(model.variable_count)  # nor may a value that it can take be lost
        self.is_spaced = flags(model.variable_count)  # residues.py has dealt with it
        # `count_uses` fills these.
        self.use_count = longs(0)
        self.last_use = longs(0)
        self.is_in_global = flags(0)
        self.counted_at = NONE
        self.trial_end = 0

    def spend(self, work: int) -> None:
        self.work += work
        if self.work >= self.next_poll:
            self.next_poll = self.work + POLL_WORK
            self.poll()

    def may_go_on(self) -> bool:
        return self.work < self.work_limit and not self.model.is_infeasible

    def start_trial(self) -> None:
        self.trial_end = self.work + TRIAL_WORK - WORK_PER_CHANGE * self.changes

    def is_paying(self) -> bool:
        """Whether the changes since the start of the trial are worth the work."""
        return self.work < self.trial_end + WORK_PER_CHANGE * self.changes and self.may_go_on()

    def version(self) -> int:
        """It rises with every edit that could give a pass something new to do."""
        return self.changes + self.model.constraint_count + self.model.operand.size

    def count_uses(self) -> None:
        model = self.model
        if self.counted_at == self.version():
            return
        self.counted_at = self.version()
        self.use_count = longs(model.variable_count)
        self.last_use = longs(model.variable_count)
        self.is_in_global = flags(model.variable_count)
        for constraint in range(model.constraint_count):
            if not model.is_live.at[constraint]:
                continue
            model.list_variables(constraint, self.scope)
            self.spend(2 + self.scope.size)
            is_global = model.kind.at[constraint] >= FIRST_GLOBAL
            for i in range(self.scope.size):
                variable = self.scope.at[i]
                self.use_count[variable] += 1
                self.last_use[variable] = constraint
                self.is_in_global[variable] |= is_global

    # Variables

    def new_variable(self, sort: int, low: int, high: int) -> Variable:
        return self._with_room(self.model.add_variable(sort, low, high))

    def new_set(self, sort: int, universe: Ranges) -> Variable:
        return self._with_room(self.model.add_set(sort, universe))

    def constant(self, value: int) -> Variable:
        return self._with_room(self.model.constant(value))

    def _with_room(self, variable: Variable) -> Variable:
        if variable >= len(self.is_kept):
            self.is_kept = grown(self.is_kept, variable + 1)
            self.is_frozen = grown(self.is_frozen, variable + 1)
            self.is_spaced = grown(self.is_spaced, variable + 1)
        return variable

    def narrow(self, variable: Variable, low: int, high: int) -> None:
        model = self.model
        if low <= model.low.at[variable] and high >= model.high.at[variable]:
            return
        if model.shape.at[variable] != NONE:
            self.restrict(variable, [(low, high)])
        else:
            low = max(low, model.low.at[variable])
            self._set_bounds(variable, low, min(high, model.high.at[variable]))

    def restrict(self, variable: Variable, allowed: Ranges) -> None:
        model = self.model
        ranges: Ranges = intersection(model.ranges(variable), allowed)
        self.spend(50 + 10 * len(ranges))
        if not ranges:
            model.is_infeasible = True
            return
        self._set_bounds(variable, ranges[0][0], ranges[len(ranges) - 1][1])
        if len(ranges) == 1:
            model.shape.at[variable] = NONE
        elif model.shape.at[variable] == NONE:
            model.set_shape(variable, ranges)
        else:
            model.shapes[model.shape.at[variable]] = ranges

    def _set_bounds(self, variable: Variable, low: int, high: int) -> None:
        self.changes += 1
        if low > high:
            self.model.is_infeasible = True
        else:
            self.model.low.at[variable] = low
            self.model.high.at[variable] = high

    def require(self, condition: Condition) -> None:
        value = 1 - (condition & 1)
        self.narrow(condition >> 1, value, value)

    def settled(self, condition: Condition) -> Condition:
        """ALWAYS or NEVER, if its Boolean is fixed."""
        if not self.model.is_fixed(condition >> 1):
            return condition
        return ALWAYS if self.model.low.at[condition >> 1] != condition & 1 else NEVER

    def eliminate(self, variable: Variable, constraint: int) -> None:
        """Remove a variable, and the only constraint that has it, which then gives its value."""
        self.model.is_eliminated.at[variable] = True
        self.undo.push(variable, constraint)
        self.remove(constraint)

    # Constraints

    def equations(self, most_terms: int) -> list[int]:
        """All that are live, or none if they have more terms than so many."""
        rows = []
        for row in range(self.model.constraint_count):
            if self.model.is_equation(row):
                rows.append(row)
                most_terms -= self.model.length(row)
                if most_terms < 0:
                    return []
        return rows

    def remove(self, constraint: int) -> None:
        self.model.is_live.at[constraint] = False
        self.changes += 1

    def decide(self, constraint: int, holds: bool) -> None:
        """Remove a constraint whose relation is known to hold, or to fail."""
        model = self.model
        self.require((model.unless.at[constraint] if holds else model.when.at[constraint]) ^ 1)
        self.remove(constraint)

    def is_safe(self, first: int, second: int) -> bool:
        """Whether two numbers may be multiplied."""
        return abs(float(first) * float(second)) < SAFE

    def take_from_sides(self, row: int, weight: int, value: int) -> bool:
        """Move `weight * value` out of a row's sum. False, and no change, if that is too large."""
        model = self.model
        if not self.is_safe(weight, value):
            return False
        least = model.least.at[row]
        most = model.most.at[row]
        if least != -UNLIMITED:
            least -= weight * value
            if abs(least) > LIMIT:
                return False
        if most != UNLIMITED:
            most -= weight * value
            if abs(most) > LIMIT:
                return False
        model.least.at[row] = least
        model.most.at[row] = most
        return True

    def negate_row(self, row: int) -> None:
        """The same relation, with the signs changed."""
        model = self.model
        for i in range(model.start.at[row], model.end.at[row]):
            model.weight.at[i] = -model.weight.at[i]
        least = model.least.at[row]
        model.least.at[row] = -model.most.at[row]
        model.most.at[row] = -least


class Pass:
    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.model = space.model
        self.activity = Activity(space.model)

    def run(self) -> None:
        raise NotImplementedError

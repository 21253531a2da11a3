"""Build an engine from a model, as often as wanted, and in slices."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fzn_engine.arrays import View, flags
from fzn_engine.core.constants import FOREVER, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.model.constants import ALWAYS, BOOLEAN, LIMIT, LINEAR, PARITY
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Ranges, Variable
from fzn_engine.model.ranges import size
from fzn_engine.posting.constraints import Constraints
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.logic.gate import post_gate
from fzn_engine.propagators.logic.membership import restrict_to_ranges
from fzn_engine.stack import Stack

if TYPE_CHECKING:
    from fzn_engine.propagators.reals.system import System


def is_too_large_to_encode(lookup_places: int) -> bool:
    """With so many places in all the constant arrays that are indexed, none becomes clauses."""
    return lookup_places > 400_000


class Posting:
    """Works in passes, so that what only defines a variable is seen before that variable's uses."""

    def __init__(self, model: Model, poll: Callable[[], None], most_free: int = FOREVER) -> None:
        """A constraint runs only when at most `most_free` of its variables are free."""
        self.model = model
        self.most_free = most_free
        self.engine = Engine(poll)
        self.variables = Variables(model, self.engine)
        self.constraints = Constraints(self.variables)
        self.system: System | None = None  # of the continuous variables
        self.is_done = flags(model.constraint_count)
        self.scope = Stack()
        self.position: int = NONE  # the next constraint
        self.narrowed: dict[Variable, Ranges] = {}  # domains to begin with, in place of the model's

    def narrow(self, x: Variable, ranges: Ranges) -> None:
        """Before posting begins, or at the root once it has ended. In between it is ignored."""
        if self.position == NONE:
            self.narrowed[x] = ranges
        elif self.position > self.model.constraint_count and self.variables.views[x] != NONE:
            restrict_to_ranges(self.engine, self.variables.views[x], ranges)

    def post(self, work: int = FOREVER) -> bool:
        """Go on for about so much work. Return whether all is posted."""
        store = self.engine.store
        work_limit = store.work + work
        if self.position == NONE:
            self._begin()
        while self.position < self.model.constraint_count and store.work < work_limit:
            if self._is_due(self.position):
                if self.most_free != FOREVER:
                    self._open_gate(self.position)
                self._post(self.position)
                self.engine.guard = TRUE
            self.position += 1
        if self.position == self.model.constraint_count:
            self._finish()
        return self.position > self.model.constraint_count

    def _begin(self) -> None:
        self.position = 0
        self.engine.inconsistent = self.model.is_infeasible
        self.constraints.lookup_places = self._lookup_places()
        self.engine.frugal = is_too_large_to_encode(self.constraints.lookup_places)
        for x, ranges in self.narrowed.items():
            restrict_to_ranges(self.engine, self.variables.view(x), ranges)
        self.variables.make_those_with_gaps()
        self._post_literals()
        if self.most_free == FOREVER and self._has_open_side():
            self._bound_integers()

    def _finish(self) -> None:
        self.position += 1
        self.variables.make_the_rest()
        reals = self.model.reals
        if reals and self.model.is_continuous:
            from fzn_engine.posting.reals import RealPosting

            self.system = RealPosting(reals, self.variables).post()
            self.engine.inconsistent = self.engine.inconsistent or reals.model.is_infeasible

    def _is_due(self, constraint: int) -> bool:
        return self.model.is_live.at[constraint] != 0 and not self.is_done[constraint]

    def _post(self, constraint: int) -> None:
        self.is_done[constraint] = True
        self.constraints.post(constraint)

    def _lookup_places(self) -> int:
        model = self.model
        lookup: int = KINDS["lookup"]
        places: int = 0
        for constraint in range(model.constraint_count):
            if model.is_plain(constraint, lookup):
                first = model.start.at[constraint]
                length = model.cells.at[model.operand.at[first + 1]]
                index = model.operand.at[first]
                places += min(length, size(self.narrowed.get(index) or model.ranges(index)))
        return places

    def _post_literals(self) -> None:
        """Comparisons of one variable with a constant, and negations: each is only a literal."""
        model = self.model
        for reified in range(2):
            for row in range(model.constraint_count):
                is_short = model.kind.at[row] == LINEAR and model.length(row) <= 1
                when = model.when.at[row]
                is_decided = model.unless.at[row] == when ^ 1 and (when > ALWAYS) == reified
                if is_short and is_decided and self._is_due(row):
                    self._post(row)
        for constraint in range(model.constraint_count):
            if model.length(constraint) == 2 and self._is_due(constraint):
                self._define_if_negation(constraint)

    def _define_if_negation(self, constraint: int) -> None:
        model = self.model
        term = model.start.at[constraint]
        if model.is_plain(constraint, PARITY):
            first: Condition = model.condition(term)
            second: Condition = model.condition(term + 1)
        elif self._is_negation(constraint):
            first = 2 * model.operand.at[term]
            second = 2 * model.operand.at[term + 1]
        else:
            return
        if self.variables.is_open(first >> 1):
            first, second = second, first
        self.engine.origin = model.origin.at[constraint]
        self.variables.define(second, self.variables.literal(first ^ 1))
        self.is_done[constraint] = True

    def _is_negation(self, row: int) -> bool:
        """Whether two Booleans add up to 1."""
        model = self.model
        if not model.is_equation(row) or abs(model.most.at[row]) != 1:
            return False
        for i in range(model.start.at[row], model.end.at[row]):
            is_boolean = model.sort.at[model.operand.at[i]] == BOOLEAN
            if not is_boolean or model.weight.at[i] != model.most.at[row]:
                return False
        return True

    def _has_open_side(self) -> bool:
        model = self.model
        side: int
        for side in model.open_sides:
            if model.high.at[side >> 1] - model.low.at[side >> 1] > LIMIT // 2:
                return True
        return False

    def _bound_integers(self) -> None:
        """Post the plain rows first, so that the rest choose their encodings on true bounds."""
        for row in range(self.model.constraint_count):
            if self.model.is_plain(row, LINEAR) and self._is_due(row):
                self._post(row)
        self.engine.settle()

    def _open_gate(self, constraint: int) -> None:
        views: dict[View, None] = {}
        self.model.list_variables(constraint, self.scope)
        for i in range(self.scope.size):
            for x in self.variables.stand_ins(self.scope.at[i]):
                views[x] = None
        self.engine.origin = self.model.origin.at[constraint]
        self.engine.guard = post_gate(self.engine, list(views), self.most_free)

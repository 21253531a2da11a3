"""Post one constraint of the model."""

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import FALSE, TRUE
from fzn_engine.model.constants import (
    ALWAYS,
    CLAUSE,
    CONDITION,
    DOMAIN_STRENGTH,
    FIRST_GLOBAL,
    LINEAR,
    MANY,
    NONE,
    NUMBER,
    PARITY,
    RANGES,
    UNLIMITED,
    VARIABLE,
)
from fzn_engine.model.kinds import CONDITIONAL, GLOBALS, GRADED, NAMES
from fzn_engine.model.model import Model
from fzn_engine.posting.globals import POSTS, STRENGTHS
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.arithmetic.disequality import post_not_zero
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.propagators.extension.bare_lookup import post_bare_lookup
from fzn_engine.propagators.extension.equation_table import post_zero_on_domains
from fzn_engine.propagators.logic.at_most_one import post_at_most_one
from fzn_engine.propagators.logic.boolean import post_any, post_odd
from fzn_engine.propagators.sums import Sum

MOST_PLACES = 1_000_000  # in all lookups. Beyond, their indices' values would fill the memory.


def stays_bare(model: Model, lookup: int, places: int) -> bool:
    """Whether an index that is computed, as from a row and a column, has too many values."""
    index = model.operand.at[model.start.at[lookup]]
    is_wide = model.high.at[index] - model.low.at[index] > 1000
    return places > MOST_PLACES and is_wide and model.definer.at[index] != NONE


class Constraints:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.model = variables.model
        self.engine = variables.engine
        self.store = variables.store
        self.lookup_places = 0  # in all the constant arrays that are indexed
        self.number_arrays: dict[int, list[object]] = {}

    def post(self, constraint: int) -> None:
        model = self.model
        self.engine.origin = model.origin.at[constraint]
        self.store.spend(100 + 10 * model.length(constraint))
        kind = model.kind.at[constraint]
        if kind == LINEAR:
            self._post_row(constraint)
        elif kind < FIRST_GLOBAL:
            self._post_booleans(constraint, kind)
        else:
            self._post_global(constraint, NAMES[kind])

    def _when(self, constraint: int) -> Literal:
        return self.variables.literal(self.model.when.at[constraint])

    def _unless(self, constraint: int) -> Literal:
        return self.variables.literal(self.model.unless.at[constraint])

    # Rows

    def _excess(self, row: int, sign: int) -> Sum:
        """By how much the sum passes its upper side, or with a sign of -1 its lower."""
        model = self.model
        total = Sum(self.engine)
        for i in range(model.start.at[row], model.end.at[row]):
            self.variables.add_term(total, sign * model.weight.at[i], model.operand.at[i])
        total.constant -= model.most.at[row] if sign > 0 else -model.least.at[row]
        return total

    def _post_row(self, row: int) -> None:
        model = self.model
        if model.least.at[row] == model.most.at[row]:
            self._post_equation(row, self._excess(row, 1))
            return
        if model.most.at[row] != UNLIMITED:
            self._post_inequality(row, self._excess(row, 1))
        if model.least.at[row] != -UNLIMITED:
            self._post_inequality(row, self._excess(row, -1))

    def _is_only_a_literal(self, row: int, total: Sum) -> bool:
        is_decided = self.model.unless.at[row] == self.model.when.at[row] ^ 1
        return is_decided and len(total.terms) <= 1 and self.engine.guard == TRUE

    def _define(self, row: int, literal: Literal) -> None:
        when = self.model.when.at[row]
        if when <= ALWAYS:
            self.engine.require(literal if when == ALWAYS else self.store.negation(literal))
        else:
            self.variables.define(when, literal)

    def _post_inequality(self, row: int, total: Sum) -> None:
        if self._is_only_a_literal(row, total):
            self._define(row, total.at_most_zero())
            return
        post_at_most_zero(self.engine, total, self._when(row))
        if self._unless(row) != FALSE:
            post_at_most_zero(self.engine, total.negated().plus(1), self._unless(row))

    def _post_equation(self, row: int, total: Sum) -> None:
        is_on_domains = self.model.strength.at[row] == DOMAIN_STRENGTH
        if self._is_only_a_literal(row, total):
            self._define(row, total.equals_zero())
        elif (
            is_on_domains and self.lookup_places <= MOST_PLACES and self.model.is_plain(row, LINEAR)
        ):
            post_zero_on_domains(self.engine, total)
        else:
            post_zero(self.engine, total, self._when(row))
            post_not_zero(self.engine, total, self._unless(row))

    # Booleans

    def _post_booleans(self, constraint: int, kind: int) -> None:
        model = self.model
        literals = []
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            literals.append(self.variables.literal(model.condition(i)))
        if model.is_plain(constraint, CLAUSE):
            self.engine.add_clause(literals)
        elif kind == CLAUSE:
            post_any(self.engine, literals, self._when(constraint), self._unless(constraint))
        elif kind == PARITY:
            post_odd(self.engine, literals, self._when(constraint), self._unless(constraint))
        else:
            post_at_most_one(self.engine, literals)

    # Globals

    def arguments(self, constraint: int) -> list[object]:
        """A global's, as views, literals, numbers, sets, and lists of those."""
        model = self.model
        arguments = []
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            arguments.append(self._argument(model.weight.at[i], model.operand.at[i]))
        return arguments

    def _post_global(self, constraint: int, name: str) -> None:
        arguments = self.arguments(constraint)
        post = POSTS[name]
        if name == "lookup" and stays_bare(self.model, constraint, self.lookup_places):
            post = post_bare_lookup
        elif GLOBALS[name].standing == CONDITIONAL:
            arguments += [self._when(constraint), self._unless(constraint)]
        elif GLOBALS[name].standing == GRADED:
            arguments.append(STRENGTHS[self.model.strength.at[constraint]])
        try:
            post(self.engine, *arguments)
        except MalformedConstraint as error:
            error.origin = self.model.origin.at[constraint]
            raise

    def _argument(self, form: int, word: int) -> object:
        if form & MANY:
            return self._array(form - MANY, word)
        if form == VARIABLE:
            return self.variables.view(word)
        if form == NUMBER:
            return word
        if form == CONDITION:
            return self.variables.literal(word)
        return self.model.ranges(word) if form == RANGES else self.variables.set_term(word)

    def _array(self, form: int, place: int) -> object:
        """A list. That of a constant array is shared, so nothing may change it."""
        if form == NUMBER and place in self.number_arrays:
            return self.number_arrays[place]
        cells = self.model.cells
        values = []
        for i in range(place + 1, place + 1 + cells.at[place]):
            self.store.spend(4)
            values.append(self._argument(form, cells.at[i]))
        if form == NUMBER:
            self.number_arrays[place] = values
        return values

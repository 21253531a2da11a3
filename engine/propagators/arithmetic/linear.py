"""`sum(coefficient * x) <= bound`, to bounds consistency.

The engine keeps the slack (the bound less the least sum) up to date, and wakes the propagator only
when some term no longer fits in it. An inference is explained by the other terms' lower bounds,
with as many dropped or weakened as the slack allows.
"""

from fzn_engine.arrays import Exact, Literal, View
from fzn_engine.core.constants import FALSE, LIMIT, LINEAR, NONE, SLOW, TRUE
from fzn_engine.core.creeping.slope import Slope, slope_of_sum
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.logic.at_most_one import post_at_most_one
from fzn_engine.propagators.sums import Sum

# A term in the arena. Coefficients are positive, and terms are sorted by falling span.
SPAN = 0  # the coefficient times the width of the root domain
COEFFICIENT = 1
VIEW = 2
TERM = 3


class Linear(Propagator):
    def __init__(self, engine: Engine) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        self.scratch = engine.scratch
        self.start = 0
        self.end = 0
        self.bound = 0
        self.first_free = 0  # a cell: the terms before this one are fixed

    def post(self, engine: Engine, total: Sum, condition: Literal) -> None:
        store = self.store
        terms = []
        x: View
        coefficient: int
        for x, coefficient in total.terms.items():
            span = abs(coefficient) * (store.max(x) - store.min(x))
            store.spend(10)
            terms.append((span, abs(coefficient), x ^ (coefficient < 0)))
        terms.sort(reverse=True)
        self.start = self.arena.size
        for term in terms:
            for word in term:
                self.arena.push(word)
        self.end = self.arena.size
        self.bound = -total.constant
        self.first_free = store.new_cells(1, self.start)
        self.cost = min(len(terms), 4)
        self.explanation_cost = len(terms)
        if len(terms) > 3:
            self.priority = LINEAR
        engine.post(self, condition)
        slack = self.bound
        for k in range(len(terms)):
            store.spend(4)
            i = self.start + k * TERM
            slack -= self.arena.at[i + COEFFICIENT] * store.min(self.arena.at[i + VIEW])
            engine.watch_sum(self.arena.at[i + VIEW], self, self.arena.at[i + COEFFICIENT])
        store.set_cell(self.cell, slack)

    def propagate(self) -> bool:
        store = self.store
        terms = self.arena
        slack = store.cells.at[self.cell]
        if slack < 0:
            return store.fail(self.id, NONE)
        widest: int = 0
        first = first_free = store.cells.at[self.first_free]
        i = first
        while i < self.end:
            if terms.at[i + SPAN] <= slack:
                widest = max(widest, terms.at[i + SPAN])
                break
            coefficient = terms.at[i + COEFFICIENT]
            view = terms.at[i + VIEW]
            low = store.bounds[view]
            span = coefficient * (-store.bounds[view ^ 1] - low)
            if span > slack:
                room = 0 if slack < coefficient else slack // coefficient
                if not store.tighten(view ^ 1, -low - room, self.id, i):
                    return False
                span = coefficient * room
            if span == 0 and i == first_free:
                first_free += TERM
            widest = max(widest, span)
            i += TERM
        store.work += (i - first) >> 2
        if first_free != first:
            store.set_cell(self.first_free, first_free)
        if widest != store.cells.at[self.cell + 1]:
            store.set_cell(self.cell + 1, widest)
        return True

    def is_violated(self) -> bool:
        return self.store.cells.at[self.cell] < 0

    def explain(self, tag: int, view: View, value: int) -> None:
        store = self.store
        terms = self.arena
        moment = self.because.moment
        # By how much more than necessary the sum exceeds its bound, if the inference is denied.
        excess = -self.bound - 1
        if tag != NONE:
            excess += terms.at[tag + COEFFICIENT] * (1 - value)
        raised = self.scratch
        raised.size = 0
        i = self.end
        while i > self.start:  # a range with a named step would not compile to a plain loop
            i -= TERM
            if i == tag:
                continue
            x = terms.at[i + VIEW]
            low = store.bounds[x]
            if low > store.root_bounds[x] and store.last_event[x] >= moment:
                low = store.bound_before(x, moment)
            excess += terms.at[i + COEFFICIENT] * low
            if low > store.root_bounds[x]:
                raised.push(i)
                raised.push(low)
        store.work += (self.end - self.start) >> 2
        self._weaken(self._drop_terms(excess))

    def explain_shift(self, tag: int, view: View) -> View:
        """The source is the term that rose last, of those with the same coefficient."""
        terms = self.arena
        source: View = NONE
        latest: int = NONE
        for k in range((self.end - self.start) // TERM):
            i = self.start + k * TERM
            if i != tag and terms.at[i + COEFFICIENT] == terms.at[tag + COEFFICIENT]:
                event = self.store.event_before(terms.at[i + VIEW], self.because.moment)
                if event > latest:
                    latest = event
                    source = terms.at[i + VIEW]
        for k in range((self.end - self.start) // TERM):
            i = self.start + k * TERM
            if i != tag and terms.at[i + VIEW] != source:
                self.because.lower_bound(terms.at[i + VIEW])
        return source

    def weights(self) -> dict[View, int]:
        weights = {}
        for k in range((self.end - self.start) // TERM):
            i = self.start + k * TERM
            weights[self.arena.at[i + VIEW]] = self.arena.at[i + COEFFICIENT]
        return weights

    def explain_slope(self, tag: int, view: View) -> Slope | None:
        return slope_of_sum(self.because, self.weights(), self.bound, view)

    def _drop_terms(self, excess: int) -> int:
        """Spend the excess on leaving out whole terms, the small ones first."""
        raised = self.scratch
        kept: int = 0
        for k in range(0, raised.size, 2):
            i = raised.at[k]
            rise = raised.at[k + 1] - self.store.root_bounds[self.arena.at[i + VIEW]]
            if self.arena.at[i + COEFFICIENT] * rise <= excess:
                excess -= self.arena.at[i + COEFFICIENT] * rise
            else:
                raised.at[kept] = i
                raised.at[kept + 1] = raised.at[k + 1]
                kept += 2
        raised.size = kept
        return excess

    def _weaken(self, excess: int) -> None:
        """Spend what is left on lowering the bounds that remain."""
        raised = self.scratch
        for k in range(0, raised.size, 2):
            coefficient = self.arena.at[raised.at[k] + COEFFICIENT]
            give = 0 if excess < coefficient else excess // coefficient
            excess -= give * coefficient
            self.because.at_least(self.arena.at[raised.at[k] + VIEW], raised.at[k + 1] - give)


class ExactLinear(Propagator):
    """The same in Python's integers, for a sum that may not fit in 64 bits.

    Most such sums are over variables without declared bounds, which the root soon narrows. Then it
    hands over to the fast propagator.
    """

    def __init__(self, engine: Engine, total: Sum) -> None:
        Propagator.__init__(self, engine.because)
        self.engine = engine
        self.total = total
        self.priority = SLOW
        self.cost = 30 * len(total.terms)
        self.explanation_cost = self.cost

    def propagate(self) -> bool:
        store = self.store
        slack: Exact = -self.total.least()
        if slack < 0:
            return store.fail(self.id, NONE)
        if store.level == 0 and self.total.fits():
            self.engine.origin = self.origin
            Linear(self.engine).post(self.engine, self.total, self.condition)
            return self.retire()
        x: View
        for x, coefficient in self.total.terms.items():
            view = x ^ (coefficient < 0)
            highest: Exact = store.min(view) + slack // abs(coefficient)
            if highest < LIMIT and not store.tighten(view ^ 1, -highest, self.id, x):
                return False
        return True

    def is_violated(self) -> bool:
        return self.total.least() > 0

    def explain(self, tag: int, view: View, value: int) -> None:
        x: View
        for x, coefficient in self.total.terms.items():
            if x != tag:
                self.because.lower_bound(x ^ (coefficient < 0))

    def explain_slope(self, tag: int, view: View) -> Slope | None:
        weights = {x ^ (weight < 0): abs(weight) for x, weight in self.total.terms.items()}
        return slope_of_sum(self.because, weights, -self.total.constant, view)


def post_at_most_zero(engine: Engine, total: Sum, condition: Literal) -> None:
    """If `condition` holds, `total <= 0`."""
    if condition == FALSE:
        return
    if len(total.terms) <= 1:
        engine.add_implication(condition, total.at_most_zero())
        return
    overshoot: Exact = total.greatest()
    if overshoot <= 0 or _post_as_clauses(engine, total, overshoot, condition):
        return
    if condition == TRUE and _post_as_at_most_one(engine, total):
        return
    divisor: Exact = total.divisor()
    if divisor > 1:
        total = total.plus(-total.constant - -total.constant // divisor)
        total.terms = {x: coefficient // divisor for x, coefficient in total.terms.items()}
    if total.fits():
        Linear(engine).post(engine, total, condition)
        return
    exact = ExactLinear(engine, total)
    engine.post(exact, condition)
    for x in total.terms:
        engine.watch_bounds(x, exact)


def _post_as_clauses(engine: Engine, total: Sum, overshoot: Exact, condition: Literal) -> bool:
    """Use a clause if lowering any one term is enough, bar perhaps one that must go further."""
    store = engine.store
    deep_terms: int = 0
    for coefficient in total.terms.values():
        deep_terms += abs(coefficient) < overshoot
    if deep_terms > 1:
        return False
    clause = [store.negation(condition)]
    x: View
    for x, coefficient in total.terms.items():
        view = x ^ (coefficient < 0)
        size: Exact = abs(coefficient)
        clause.append(total.term_at_most(size, view, size * store.max(view) - overshoot))
    engine.add_clause(clause)
    return True


def _post_as_at_most_one(engine: Engine, total: Sum) -> bool:
    """Use that propagator if every term has two values, and there is room to raise just one."""
    store = engine.store
    x: View
    for x in total.terms:
        if store.max(x) - store.min(x) != 1:
            return False
    room: Exact = -total.least()
    for coefficient in total.terms.values():
        if not abs(coefficient) <= room < 2 * abs(coefficient):
            return False
    views = [x ^ (coefficient < 0) for x, coefficient in total.terms.items()]
    post_at_most_one(engine, [store.literal(x, store.max(x)) for x in views])
    return True


def post_precedence(engine: Engine, x: View, gap: View, y: View, condition: Literal) -> None:
    """If `condition` holds, `x + gap <= y`."""
    total = Sum(engine)
    total.add(1, x)
    total.add(1, gap)
    total.add(-1, y)
    post_at_most_zero(engine, total, condition)

"""Build the linear program of a posted model.

It is read from the engine, and only when the search wants it. So it costs nothing at loading, sees
the root's latest bounds, and covers every global that was posted as sums and clauses.
"""

from collections.abc import Callable
from typing import Any

from fzn_engine.arrays import View
from fzn_engine.core.constants import NO_ORIGIN, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.program import Program
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.lp.root import Root
from fzn_engine.lp.writer import LARGEST_SIDE, LARGEST_WEIGHT, Writer
from fzn_engine.posting.relaxations import arithmetic, choices, sums
from fzn_engine.posting.relaxations.clauses import ClauseRows
from fzn_engine.posting.relaxations.links import write_links
from fzn_engine.posting.relaxations.structures import STRUCTURES
from fzn_engine.propagators.arithmetic.disequality import NotEqual
from fzn_engine.propagators.arithmetic.equality import Equal
from fzn_engine.propagators.arithmetic.extremum import Maximum
from fzn_engine.propagators.arithmetic.linear import ExactLinear, Linear
from fzn_engine.propagators.arithmetic.product import Product, Square
from fzn_engine.propagators.counting.all_different import DistinctValues
from fzn_engine.propagators.extension.element import Element, Lookup
from fzn_engine.propagators.logic.at_most_one import AtMostOne

MOST_TERMS = 400_000  # once the pool has so many, the kinds that come later are left out

RELAXATIONS: dict[type, Callable[[Writer, Any], None]] = {
    Linear: sums.relax_linear,
    ExactLinear: sums.relax_exact_linear,
    AtMostOne: choices.relax_at_most_one,
    Maximum: arithmetic.relax_maximum,
    DistinctValues: choices.relax_distinct,
    Lookup: choices.relax_lookup,
    Product: arithmetic.relax_product,
    Square: arithmetic.relax_square,
    Element: choices.relax_element,
    Equal: sums.relax_equal,
    NotEqual: sums.relax_not_equal,
}


def relax(engine: Engine, objective: View, costs: dict[View, int], offset: int) -> Root | None:
    """At the propagated root. If there are costs, the objective is their sum plus the offset."""
    writer = Writer(engine.store)
    by_kind: dict[type, list[Any]] = {kind: [] for kind in [*RELAXATIONS, *STRUCTURES]}
    for propagator in engine.propagators:
        engine.spend(10)
        if propagator.origin != NO_ORIGIN and not engine.store.is_false(propagator.condition):
            by_kind.get(type(propagator), []).append(propagator)
    writer.meaning = {number: literal for literal, number in engine.numbers.items()}
    by_kind[Equal] = [
        equal
        for equal in by_kind[Equal]
        if equal.condition != TRUE or not writer.equate(equal.x, equal.y, equal.offset)
    ]
    goal = _write_costs(writer, objective, costs, offset)
    clauses = ClauseRows(engine, writer, MOST_TERMS)
    clauses.write_tallies()
    for kind, write in RELAXATIONS.items():
        for propagator in by_kind[kind]:
            if writer.rows.column.size < MOST_TERMS:
                write(writer, propagator)
    found = [find(writer, one) for kind, find in STRUCTURES.items() for one in by_kind[kind]]
    clauses.write_clauses()
    write_links(writer)
    if writer.rows.count < 2 and (goal == NONE or not any(found)):
        return None
    relaxed = Relaxed(engine, Program(writer.rows, goal))
    engine.origin = NO_ORIGIN
    engine.post(relaxed, TRUE)
    return Root(relaxed, [make(relaxed.program) for makers in found for make in makers])


def _write_costs(writer: Writer, objective: View, costs: dict[View, int], offset: int) -> int:
    """Write row 0, and return the goal's column."""
    if objective != NONE:
        for x, weight in (costs or {objective: 1}).items():
            writer.add(weight, x)
    terms = {column: weight for column, weight in writer.terms.items() if weight}
    constant = writer.constant + offset
    writer.discard()
    if not terms or max(map(abs, terms.values())) > LARGEST_WEIGHT or abs(constant) > LARGEST_SIDE:
        writer.rows.close(-ENDLESS, 0)
        return NONE
    goal = writer.columns.add_integer(objective)
    for column, weight in [*terms.items(), (goal, -1)]:
        writer.rows.add_term(weight, column)
    writer.rows.close(-ENDLESS, -constant)
    base, shift = writer.resolve(objective)
    if base & ~1 not in writer.integers:
        # Else its lower bound, which other searches raise, would flatten the program's objective.
        sign = -1 if base & 1 else 1
        writer.objective = base & ~1
        writer.objective_terms = {column: sign * weight for column, weight in terms.items()}
        writer.objective_constant = sign * (constant - shift)
    return goal

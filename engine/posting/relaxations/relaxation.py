"""Build the linear program of a posted model.

It is read from the engine, and only when the search wants it. So it costs nothing at loading, sees
the root's latest bounds, and covers every global that was posted as sums and clauses.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from fzn_engine.arrays import View
from fzn_engine.core.constants import NO_ORIGIN, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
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
from fzn_engine.propagators.resting import Resting

if TYPE_CHECKING:
    from fzn_engine.propagators.reals.system import System

MOST_TERMS = 400_000  # once the pool has so many, the kinds that come later are left out

LINEAR_KINDS = {Linear, ExactLinear, AtMostOne, Equal}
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


def relax(
    engine: Engine,
    objective: View,
    costs: dict[View, int],
    offset: int,
    system: "System | None" = None,
) -> Root[Relaxed] | None:
    """At the propagated root. If there are costs, the objective is their sum plus the offset."""
    writer = Writer(engine.store, system.sides if system else None)
    by_kind: dict[type, list[Any]] = {kind: [] for kind in [*RELAXATIONS, *STRUCTURES]}
    for propagator in _of_the_model(engine):
        by_kind.get(type(propagator), []).append(propagator)
    writer.meaning = {number: literal for literal, number in engine.numbers.items()}
    by_kind[Equal] = [
        equal
        for equal in by_kind[Equal]
        if equal.condition != TRUE or not writer.equate(equal.x, equal.y, equal.offset)
    ]
    reals = None
    if system is not None:
        from fzn_engine.posting.relaxations.reals import RealRows

        reals = RealRows(writer, system)
    goal = (
        reals.write_costs()
        if reals and reals.has_costs
        else _write_costs(writer, objective, costs, offset)
    )
    if reals:
        reals.write()
    most_terms = MOST_TERMS + writer.rows.column.size
    clauses = ClauseRows(engine, writer, most_terms)
    clauses.write_tallies()
    for kind, write in RELAXATIONS.items():
        for propagator in by_kind[kind]:
            if writer.rows.column.size < most_terms:
                write(writer, propagator)
    found = [find(writer, one) for kind, find in STRUCTURES.items() for one in by_kind[kind]]
    clauses.write_clauses()
    write_links(writer)
    engine.origin = NO_ORIGIN
    if reals:
        relaxed: Relaxed = reals.post(engine, goal)
    elif writer.rows.count < 2 and (goal == NONE or not any(found)):
        return None
    else:
        relaxed = Relaxed(engine, Program(writer.rows, writer.columns.box(), goal), writer.columns)
        engine.post(relaxed, TRUE)
    return Root(relaxed, [make(relaxed.program) for makers in found for make in makers])


def _of_the_model(engine: Engine) -> list[Propagator]:
    engine.spend(10 * len(engine.propagators))
    return [
        one
        for one in engine.propagators
        if one.origin != NO_ORIGIN and not engine.store.is_false(one.condition)
    ]


def is_linear(engine: Engine) -> bool:
    """Whether the rows say all that the model does, and need no big M for it."""
    return not engine.tallies.size and all(
        isinstance(one, Resting)
        or (type(one) in LINEAR_KINDS and engine.store.is_true(one.condition))
        for one in _of_the_model(engine)
    )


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

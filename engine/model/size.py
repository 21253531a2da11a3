"""How large a model is."""

from fzn_engine.model.constants import FIRST_GLOBAL, MANY, VARIABLE
from fzn_engine.model.kinds import CONFINED, COUNTED, KINDS, RECORDS, RESULT
from fzn_engine.model.model import Model

# The arguments whose values may each get a Boolean.
BY_VALUE = {
    kind: sorted({*record.places(CONFINED | COUNTED)} - {*record.places(RESULT)})
    for kind, record in RECORDS.items()
}
DISJUNCTIVES = {KINDS["disjunctive"], KINDS["strict_disjunctive"]}  # small ones get pairs
VALUE_WORK = 60
MOST_VALUES = 1_000_000


def size_of(model: Model) -> tuple[int, int]:
    """Its variables that are neither fixed nor eliminated, and its live constraints."""
    return _open_count(model), bytes(model.is_live.at[: model.constraint_count]).count(1)


def _open_count(model: Model) -> int:
    count: int = 0
    for x in range(model.low.size):
        if model.low.at[x] < model.high.at[x] and not model.is_eliminated.at[x]:
            count += 1
    return count


def posting_work(model: Model) -> int:
    """About what an engine for it takes to build."""
    return _posting_work(model, KINDS["regular"])


def _posting_work(model: Model, regular: int) -> int:
    work: int = 0
    for constraint in range(model.constraint_count):
        kind = model.kind.at[constraint]
        first = model.start.at[constraint]
        if not model.is_live.at[constraint]:
            continue
        work += 100 + 20 * model.length(constraint)
        if kind == regular:
            length = model.cells.at[model.operand.at[first]]
            work += 15 * length * model.cells.at[model.operand.at[first + 3]]
        elif kind >= FIRST_GLOBAL and kind in DISJUNCTIVES:
            length = model.cells.at[model.operand.at[first]]
            work += 130 * length * (length if length <= 100 else 1)
        elif kind >= FIRST_GLOBAL:
            place: int
            for place in BY_VALUE[kind]:
                work += VALUE_WORK * _values_in(model, first + place)
    return work


def _values_in(model: Model, argument: int) -> int:
    word = model.operand.at[argument]
    if model.weight.at[argument] & ~MANY != VARIABLE:
        return 0
    if not model.weight.at[argument] & MANY:
        return min(MOST_VALUES, model.high.at[word] - model.low.at[word])
    count: int = 0
    length = model.cells.at[word]
    for i in range(word + 1, word + 1 + length):
        x = model.cells.at[i]
        count += min(4 * length, model.high.at[x] - model.low.at[x])
    return count

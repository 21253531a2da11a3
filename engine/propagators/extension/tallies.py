"""Facts for the linear program: of two lists of literals, how many are true in one and the other.

A constraint that notes any must note enough to imply its clauses: the program leaves those out.
"""

from fzn_engine.arrays import Literal
from fzn_engine.core.engine import Engine


def note_tally(engine: Engine, left: list[Literal], right: list[Literal], is_exact: bool) -> None:
    """No more are true on the left than on the right. If it is exact, no fewer either."""
    for word in (engine.origin, is_exact, len(left), len(right)):
        engine.tallies.push(word)
    engine.tallies.extend(left)
    engine.tallies.extend(right)

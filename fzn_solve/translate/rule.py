"""How one predicate is checked and posted."""

from collections.abc import Callable

from fzn_engine.arrays import longs_of
from fzn_parser.constants import (
    BOOL,
    BOOL_VARIABLE,
    INT,
    INT_VARIABLE,
    SET,
    SET_VARIABLE,
)
from fzn_solve.translate.constants import (
    ANY_LENGTH,
    LITERAL,
    NUMBER,
    RANGES,
    SCALAR,
    SET_TERM,
    VIEW,
)

# For each type of a signature: the kinds of node that it takes, and the form that it is handed in.
TYPES = {
    "int": (INT, NUMBER),
    "bool": (BOOL, NUMBER),
    "set": (SET, RANGES),
    "var int": (INT | INT_VARIABLE, VIEW),
    "var bool": (BOOL | BOOL_VARIABLE, LITERAL),
    "var 0..1": (BOOL | BOOL_VARIABLE, VIEW),  # a Boolean that is wanted as a number
    "var set": (SET | SET_VARIABLE, SET_TERM),
}


class Rule:
    """A signature is types with commas between, such as `int[n], var int[n], var bool[]`.

    Arrays with the same letter must be equally long. A last word `strength` takes no argument, but
    hands over the constraint's propagation annotation.
    """

    def __init__(
        self, post: Callable[..., None] | None, signature: str, comparison: int, mode: int
    ) -> None:
        self.post = post
        self.comparison = comparison
        self.mode = mode
        self.is_relation = False  # `post` also takes the literals `when` and `unless`
        self.takes_strength: bool = signature.endswith(", strength")
        parts = [part.partition("[") for part in signature.removesuffix(", strength").split(", ")]
        self.arity = len(parts)
        self.kinds = longs_of([TYPES[part[0]][0] for part in parts])
        self.forms = longs_of([TYPES[part[0]][1] for part in parts])
        shapes = {"": SCALAR, "]": ANY_LENGTH}
        self.shapes = longs_of([shapes.get(part[2], ord(part[2][:1] or " ")) for part in parts])

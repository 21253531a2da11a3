"""How one predicate is checked and translated."""

from fzn_engine.arrays import longs_of
from fzn_engine.model.constants import CONDITION, NUMBER, RANGES, VARIABLE
from fzn_engine.model.constants import SET as ANY_SET
from fzn_parser.constants import (
    BOOL,
    BOOL_VARIABLE,
    FLOAT,
    FLOAT_SET,
    FLOAT_VARIABLE,
    INT,
    INT_VARIABLE,
    SET,
    SET_VARIABLE,
)
from fzn_solve.translate.constants import ANY_LENGTH, SCALAR

# For each type of a signature: the kinds of node that it takes, and its form in the model.
TYPES = {
    "int": (INT, NUMBER),
    "bool": (BOOL, NUMBER),
    "set": (SET, RANGES),
    "var int": (INT | INT_VARIABLE, VARIABLE),
    "var bool": (BOOL | BOOL_VARIABLE, CONDITION),
    "var 0..1": (BOOL | BOOL_VARIABLE, VARIABLE),  # a Boolean that is wanted as a number
    "float": (INT | FLOAT, NUMBER),
    "floats": (FLOAT_SET, RANGES),
    "var float": (INT | FLOAT | FLOAT_VARIABLE, VARIABLE),
    "var set": (SET | SET_VARIABLE, ANY_SET),
}


class Rule:
    """A signature is types with commas between, such as `int[n], var int[n], var bool[]`.

    Arrays with the same letter must be equally long.
    """

    def __init__(self, signature: str, kind: int, mode: int) -> None:
        self.kind = kind  # in the model
        self.mode = mode
        self.comparison = 0  # for a row
        self.signs = ""  # for Booleans: `+` or `-` for each argument
        self.is_negated = False  # the predicate is the opposite of the model's relation
        self.is_swapped = False  # its two arguments are the other way round
        self.is_on_pair = False  # `(x, y, result)` stands for `(result, [x, y])`
        parts = [part.partition("[") for part in signature.split(", ")]
        self.arity = len(parts)
        self.kinds = longs_of([TYPES[part[0]][0] for part in parts])
        self.forms = longs_of([TYPES[part[0]][1] for part in parts])
        shapes = {"": SCALAR, "]": ANY_LENGTH}
        self.shapes = longs_of([shapes.get(part[2], ord(part[2][:1] or " ")) for part in parts])

"""Words for the kinds of expression, for error messages."""

from fzn_parser import constants

_NAMES = {
    constants.BOOL: "bool",
    constants.INT: "int",
    constants.FLOAT: "float",
    constants.SET: "set of int",
    constants.BOOL_VARIABLE: "var bool",
    constants.INT_VARIABLE: "var int",
    constants.FLOAT_VARIABLE: "var float",
    constants.SET_VARIABLE: "var set of int",
    constants.ARRAY: "array",
    constants.FLOAT_SET: "set of float",
}


def describe(kinds: int) -> str:
    """The type that holds all of some kinds: `var int` for integers and integer variables."""
    kinds &= ~((kinds & constants.VARIABLE) >> constants.VARIABLE_SHIFT)
    return " and ".join(name for kind, name in _NAMES.items() if kind & kinds) or "nothing"

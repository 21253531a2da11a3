"""The Lark grammar, and the flat tables that the build makes of it.

Importing Lark takes longer than solving a small model, so a run reads only the tables.
"""

import marshal
import os
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from lark import Lark

GRAMMAR_PATH = os.path.join(os.path.dirname(__file__), "flatzinc.lark")
TABLES_PATH = os.path.join(os.path.dirname(__file__), "tables.bin")


class Tables(NamedTuple):
    """Every `bytes` field is an array of 32-bit integers."""

    # The scanner is an automaton over bytes, in which state 0 is dead and state 1 starts.
    transitions: bytes  # [state * 256 + byte] is the next state
    accepts: bytes  # [state] is the terminal that ends here, -1 for none, -2 for one to skip
    # The parser. Symbol 0 is the end of the text.
    symbol_count: int
    moves: bytes  # [state * symbol_count + symbol]: shift to n - 1 if n > 0, reduce -n - 1 if n < 0
    first_state: int
    last_state: int
    rule_lengths: bytes
    rule_symbols: bytes
    rule_names: list[str]


@cache
def stock_parser() -> "Lark":
    """Lark's own parser: the source of the tables, and of what a syntax error expected."""
    from lark import Lark

    return Lark.open(GRAMMAR_PATH, parser="lalr", lexer="basic")


@cache
def load_tables() -> Tables:
    with open(TABLES_PATH, "rb") as file:
        return Tables(**marshal.loads(file.read()))

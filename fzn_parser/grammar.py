"""Turn the Lark grammar into flat tables for the compiled scanner and parser.

Importing Lark takes longer than solving a small model, so the tables are computed when the
package is built. The build runs this file on its own: it imports nothing from the package.
"""

import marshal
import os
from array import array
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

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


def grammar_text() -> str:
    with open(GRAMMAR_PATH, encoding="utf-8") as file:
        return file.read()


@cache
def stock_parser() -> "Lark":
    """Lark's own parser: the source of the tables, and of what a syntax error expected."""
    from lark import Lark

    return Lark(grammar_text(), parser="lalr", lexer="basic")


def _packed(numbers: list[int]) -> bytes:
    return array("i", numbers).tobytes()


def _scanner_tables(parser: "Lark", symbols: dict[str, int]) -> tuple[bytes, bytes]:
    """Run the terminals' automata side by side. Where two accept, a keyword beats a pattern."""
    import interegular

    terminals = sorted(parser.terminals, key=lambda terminal: terminal.pattern.type != "str")
    machines = [interegular.parse_pattern(t.pattern.to_regexp()).to_fsm() for t in terminals]
    codes = [-2 if t.name in parser.ignore_tokens else symbols[t.name] for t in terminals]

    def step(state: tuple[Any, ...], byte: int) -> tuple[Any, ...]:
        moves = ((i, machines[i].map[at].get(machines[i].alphabet[chr(byte)])) for i, at in state)
        return tuple((i, at) for i, at in moves if at is not None and machines[i].islive(at))

    states = [(), tuple((i, machine.initial) for i, machine in enumerate(machines))]
    numbers = {state: number for number, state in enumerate(states)}
    transitions, accepts = [], []
    for state in states:
        accepts.append(next((codes[i] for i, at in state if at in machines[i].finals), -1))
        for byte in range(256):
            following = step(state, byte)
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            transitions.append(numbers[following])
    return _packed(transitions), _packed(accepts)


def compute_tables() -> Tables:
    from lark.parsers.lalr_analysis import Shift

    parser = stock_parser()
    table = parser.parse_interactive("").parser_state.parse_conf.parse_table
    names = {name for row in table.states.values() for name in row} - {"$END"}
    symbols = {name: number for number, name in enumerate(["$END", *sorted(names)])}
    rules = {rule: number for number, rule in enumerate(parser.rules)}
    moves = [0] * (len(table.states) * len(symbols))
    for state, row in table.states.items():
        for name, (action, target) in row.items():
            move = target + 1 if action is Shift else -rules[target] - 1
            moves[state * len(symbols) + symbols[name]] = move
    return Tables(
        *_scanner_tables(parser, symbols),
        symbol_count=len(symbols),
        moves=_packed(moves),
        first_state=table.start_states["start"],
        last_state=table.end_states["start"],
        rule_lengths=_packed([len(rule.expansion) for rule in rules]),
        rule_symbols=_packed([symbols[rule.origin.name] for rule in rules]),
        rule_names=["".join(rule.alias or rule.origin.name) for rule in rules],
    )


def _saved_tables() -> Tables | None:
    """The tables on disk, unless they are missing or come from another grammar."""
    try:
        with open(TABLES_PATH, "rb") as file:
            grammar, fields = marshal.loads(file.read())
    except (OSError, EOFError, ValueError):
        return None
    return Tables(*fields) if grammar == grammar_text() else None


def save_tables() -> None:
    if _saved_tables() is None:
        with open(TABLES_PATH, "wb") as file:
            marshal.dump((grammar_text(), tuple(compute_tables())), file)


@cache
def load_tables() -> Tables:
    return _saved_tables() or compute_tables()

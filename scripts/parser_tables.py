"""Turn the Lark grammar into flat tables for the compiled scanner and parser. The build runs it.

`Tables` in fzn_parser/grammar.py says what they hold.
"""

import marshal
import runpy
from array import array
from pathlib import Path
from typing import Any

import interegular
from lark import Lark
from lark.parsers.lalr_analysis import Shift


def _packed(numbers: list[int]) -> bytes:
    return array("i", numbers).tobytes()


def _scanner_tables(parser: Lark, symbols: dict[str, int]) -> tuple[bytes, bytes]:
    """Run the terminals' automata side by side. Where two accept, a keyword beats a pattern."""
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


def compute_tables(parser: Lark) -> dict[str, Any]:
    table = parser.parse_interactive("").parser_state.parse_conf.parse_table
    names = {name for row in table.states.values() for name in row} - {"$END"}
    symbols = {name: number for number, name in enumerate(["$END", *sorted(names)])}
    rules = {rule: number for number, rule in enumerate(parser.rules)}
    moves = [0] * (len(table.states) * len(symbols))
    for state, row in table.states.items():
        for name, (action, target) in row.items():
            move = target + 1 if action is Shift else -rules[target] - 1
            moves[state * len(symbols) + symbols[name]] = move
    transitions, accepts = _scanner_tables(parser, symbols)
    return dict(
        transitions=transitions,
        accepts=accepts,
        symbol_count=len(symbols),
        moves=_packed(moves),
        first_state=table.start_states["start"],
        last_state=table.end_states["start"],
        rule_lengths=_packed([len(rule.expansion) for rule in rules]),
        rule_symbols=_packed([symbols[rule.origin.name] for rule in rules]),
        rule_names=["".join(rule.alias or rule.origin.name) for rule in rules],
    )


def main() -> None:
    # The package itself may not be importable before it is built.
    grammar = runpy.run_path("fzn_parser/grammar.py")
    tables = compute_tables(grammar["stock_parser"]())
    Path(grammar["TABLES_PATH"]).write_bytes(marshal.dumps(tables))


if __name__ == "__main__":
    main()

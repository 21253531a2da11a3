"""Say what the grammar expected where the compiled parser stopped."""

from fzn_parser.errors import FlatZincError, Source
from fzn_parser.grammar import stock_parser

_DESCRIPTIONS = {
    "NAME": "a name",
    "INTEGER": "an integer",
    "FLOAT": "a float",
    "STRING": "a string",
    "$END": "the end of the file",
}


def _describe(terminal: str) -> str:
    return _DESCRIPTIONS.get(terminal) or f"'{stock_parser().get_terminal(terminal).pattern.value}'"


def syntax_error(source: Source, item_offset: int, offset: int) -> FlatZincError:
    """Replay the last item in Lark's own parser, which knows what may come next."""
    parser = stock_parser().parse_interactive(source.text[item_offset:offset].decode("latin-1"))
    parser.exhaust_lexer()
    *others, last = sorted(map(_describe, parser.accepts()))  # type: ignore[no-untyped-call]
    expected = f"{', '.join(others)} or {last}" if others else last
    token = source.token_at(offset)
    if not token:
        offset = len(source.text.rstrip())
        unsolved = " (the model has no solve item)" if "'solve'" in expected else ""
        return source.error(offset, f"the file ends too soon{unsolved}; expected {expected}")
    return source.error(offset, f"unexpected {token!r}; expected {expected}")

"""Just enough of MiniZinc's syntax to find items, brackets and operators."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_SKIPPED = re.compile(r"(?:\s+|%[^\n]*|/\*.*?\*/)*", re.DOTALL)
_TOKEN = re.compile(
    r"[^\W\d]\w*|'[^'\n]*'|`[^`\n]*`|\d\w*|<->|->|<-|/\\|\\/|::|\.\.|[<>=!]=|.", re.DOTALL
)
_STRING_PART = re.compile(r'(?:[^"\\\n]|\\[^(])*("|\\\(|)')
OPENING, CLOSING = {"(", "[", "{", "if"}, {")", "]", "}", "endif"}


class Token(NamedTuple):
    text: str
    start: int
    end: int
    depth: int  # the brackets around it; a bracket is outside itself


def _string_end(text: str, at: int) -> int:
    """From after the opening quote. What is interpolated may hold strings of its own."""
    while (part := _STRING_PART.match(text, at)) and part[1] == "\\(":
        closing = (token for token in tokens_of(text, part.end()) if token.depth < 0)
        at = next(closing, Token("", 0, len(text), 0)).end
    return part.end() if part else at


def tokens_of(text: str, at: int = 0) -> Iterator[Token]:
    depth = 0
    while (skipped := _SKIPPED.match(text, at)) and (match := _TOKEN.match(text, skipped.end())):
        at = _string_end(text, match.end()) if match[0] == '"' else match.end()
        depth -= match[0] in CLOSING
        yield Token(text[match.start() : at], match.start(), at, depth)
        depth += match[0] in OPENING


def outermost(tokens: list[Token]) -> list[Token]:
    return [token for token in tokens if token.depth == tokens[0].depth]


def split(tokens: list[Token], separators: set[str]) -> list[list[Token]]:
    """At those that no bracket is around. No part is empty."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.depth == tokens[0].depth and token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def is_name(token: Token) -> bool:
    return token.text != "_" and (token.text.isidentifier() or token.text.startswith("'"))

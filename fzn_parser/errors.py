"""The error for bad input, and how it names a place in the text."""

import re

_TOKEN = re.compile(rb'"(?:[^"\\\n]|\\.)*"|%[^\r\n]*|[-+]?[\w.]+|\S')
_EXCERPT_WIDTH = 100


class FlatZincError(Exception):
    """Input that is not FlatZinc, or that the solver cannot take.

    `line` and `column` count from 1, and are 0 where the fault has no one place.
    """

    def __init__(
        self, cause: str, file: str = "", line: int = 0, column: int = 0, excerpt: str = ""
    ) -> None:
        super().__init__(cause, file, line, column, excerpt)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column
        self.excerpt = excerpt

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}" if self.line else self.file
        headline = f"{place}: {self.cause}" if place else self.cause
        return f"{headline}\n{self.excerpt}" if self.excerpt else headline


class Source:
    """A FlatZinc text and its name."""

    def __init__(self, text: bytes, name: str) -> None:
        self.text = text
        self.name = name

    def token_at(self, offset: int) -> str:
        found = _TOKEN.match(self.text, offset)
        return found[0][:40].decode(errors="replace") if found else ""

    def argument_offset(self, call_offset: int, position: int) -> int:
        """Where an argument starts, given where the name of its predicate does."""
        depth = commas = 0
        for token in _TOKEN.finditer(self.text, call_offset):
            if depth == 1 and commas == position and not token[0].startswith(b"%"):
                return token.start()
            depth += (token[0] in b"([{") - (token[0] in b")]}")
            commas += depth == 1 and token[0] == b","
        return call_offset

    def error(self, offset: int, cause: str) -> FlatZincError:
        """An error that shows the text around an offset, with a caret under it."""
        head = self.text[:offset].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        before = head[head.rfind(b"\n") + 1 :].decode(errors="replace")
        tail = self.text[offset : offset + _EXCERPT_WIDTH // 2].splitlines() or [b""]
        shown = before[-_EXCERPT_WIDTH:]
        text = shown + tail[0].decode(errors="replace")
        line = "".join(c if c.isprintable() else " " for c in text)
        excerpt = f"  {line}\n  {' ' * len(shown)}^"
        return FlatZincError(cause, self.name, head.count(b"\n") + 1, len(before) + 1, excerpt)

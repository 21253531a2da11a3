"""The files of a model: its constraint items and its declared domains, and edited copies."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from fzn_parser.encodings import to_utf8
from fzn_parser.errors import FlatZincError
from fzn_solve.explain.pieces import pieces_of, without_name
from fzn_solve.explain.tokens import Token, is_name, outermost, split, tokens_of
from fzn_solve.installation import own_include

UNBOUNDED = {"int", "float", "bool"}


class Span(NamedTuple):
    file: int
    start: int
    end: int


class Item(NamedTuple):
    whole: Span  # with its keyword
    expression: Span
    name: str


class Piece(NamedTuple):
    item: int
    span: Span
    loop_variables: tuple[str, ...]


class Declaration(NamedTuple):
    name: str
    span: Span
    domain: Span


Edit = tuple[Span, str]


def read_text(path: Path) -> str:
    try:
        return to_utf8(path.read_bytes()).decode(errors="replace")
    except (OSError, UnicodeError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error)
        raise FlatZincError(f"cannot be read: {cause}", str(path)) from None


class Sources:
    """The given files, and those of the user's own that they include."""

    def __init__(self, poll: Callable[[], None]) -> None:
        self.poll = poll
        self.paths: list[Path] = []
        self.texts: list[str] = []
        self.items: list[Item] = []
        self.pieces: list[Piece] = []
        self.declarations: list[Declaration] = []
        self.includes: list[tuple[Span, int]] = []  # the name of a file, and its number
        self.uses: dict[str, set[str]] = defaultdict(set)  # the names in each name's definition

    def add(self, path: Path, text: str | None = None) -> int:
        """Return its number."""
        for file, known in enumerate(self.paths):
            if known.resolve() == path.resolve():
                return file
        file = len(self.paths)
        self.paths.append(path)
        self.texts.append(read_text(path) if text is None else text)
        tokens: list[Token] = []
        for token in tokens_of(self.texts[file]):
            if token.text == ";" and not token.depth:
                self._add_item(file, tokens)
                tokens = []
            else:
                tokens.append(token)
        self._add_item(file, tokens)
        return file

    def _add_item(self, file: int, tokens: list[Token]) -> None:
        def span(part: list[Token]) -> Span:
            return Span(file, part[0].start, part[-1].end)

        self.poll()
        if len(tokens) < 2:
            return
        if tokens[0].text == "constraint":
            expression, name = without_name(tokens[1:])
            self.pieces += [Piece(len(self.items), span(p), xs) for p, xs in pieces_of(expression)]
            self.items.append(Item(span(tokens), span(expression), name))
        elif tokens[0].text == "include":
            if path := own_include(self.paths[file], tokens[1].text[1:-1]):
                self.includes.append((span(tokens[1:2]), self.add(path)))
        elif name := _defined_name(tokens):
            self.uses[name].update(token.text for token in tokens if is_name(token))
            if domain := _domain(tokens):
                head = split(tokens, {"=", "::"})[0]
                self.declarations.append(Declaration(name, span(head), span(domain)))

    def text(self, span: Span) -> str:
        return self.texts[span.file][span.start : span.end]

    def line(self, span: Span) -> int:
        return self.texts[span.file].count("\n", 0, span.start) + 1

    def declarations_behind(self, spans: Iterable[Span]) -> list[Declaration]:
        """Of the variables that some expressions name, or that the definitions of those do."""
        names = {token.text for span in spans for token in tokens_of(self.text(span))}
        pending = list(names)
        while pending:
            fresh = self.uses.get(pending.pop(), set()) - names
            names |= fresh
            pending += fresh
        return [one for one in self.declarations if one.name in names]

    def edited(self, file: int, edits: Iterable[Edit]) -> str:
        """Each line stays where it was, so that an error names the right one."""
        text, parts, at = self.texts[file], [], 0
        for (_, start, end), new in sorted(edit for edit in edits if edit[0].file == file):
            parts += [text[at:start], new, "\n" * text.count("\n", start, end)]
            at = end
        return "".join([*parts, text[at:]])

    def write_copies(self, folder: Path, edits: list[Edit]) -> list[Path]:
        copies = [folder / f"{file}-{path.name}" for file, path in enumerate(self.paths)]
        edits = edits + [
            (span, json.dumps(str(copies[file]), ensure_ascii=False))
            for span, file in self.includes
        ]
        for file, copy in enumerate(copies):
            copy.write_text(self.edited(file, edits), encoding="utf-8")
        return copies


def _defined_name(tokens: list[Token]) -> str:
    outer = [token.text for token in outermost(tokens)]
    if outer[0] in ("predicate", "test"):
        return outer[1]
    if outer[0] in ("solve", "output") or ":" not in outer[:-1]:
        return outer[0] if outer[1:2] == ["="] else ""
    return outer[outer.index(":") + 1]


def _domain(tokens: list[Token]) -> list[Token]:
    """Of a variable, an array's elements, or a set's; all of a tuple. Nothing if it has none."""
    kind = split(tokens, {":"})[0]
    starts = [k for k, token in enumerate(kind) if token.text == "var"]
    if not starts or tokens[0].text == "function":
        return []
    if kind[starts[0]].depth:
        return kind
    domain = list(
        dropwhile(lambda token: token.text in ("opt", "set", "of"), kind[starts[0] + 1 :])
    )
    return [] if not domain or domain[0].text in UNBOUNDED else domain

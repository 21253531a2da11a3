"""Read a model from a file or a string."""

import os
from collections.abc import Callable

from fzn_parser.columns import Columns
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.model import Model
from fzn_parser.reader import Reader


def read_source(path: str | os.PathLike[str]) -> Source:
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            return Source(file.read(), name)
    except OSError as error:
        raise FlatZincError(f"cannot be read: {error.strerror}", name) from None


def read_columns(source: Source, poll: Callable[[], None] = lambda: None) -> Columns:
    """Parse a text. `poll` is called every few milliseconds, and may raise to stop the work."""
    return Reader(source, poll).read()


def parse_file(path: str | os.PathLike[str]) -> Model:
    """Parse a FlatZinc file. Raises `FlatZincError` if it cannot be read or is not FlatZinc."""
    return Model(read_columns(read_source(path)))


def parse_text(text: str, name: str = "<text>") -> Model:
    """Parse FlatZinc text. `name` stands for the file in error messages."""
    return Model(read_columns(Source(text.encode(), name)))

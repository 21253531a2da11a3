"""Read a model from a file or a string: plain or packed, in any usual encoding, text or JSON."""

import io
import os
import re
from collections.abc import Callable, Iterator
from typing import BinaryIO

from fzn_parser.columns import Columns
from fzn_parser.encodings import to_utf8
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.model import Model
from fzn_parser.reader import Reader

SIZE_LIMIT = 1 << 30  # bytes, packed or unpacked
CHUNK = 1 << 22
GZIP_MARK = b"\x1f\x8b"

RUN_MINIZINC = "run `minizinc --solver fzn-solve MODEL.mzn DATA.dzn`"
OTHER_FILES = {".mzn": "a MiniZinc model", ".dzn": "MiniZinc data", ".ozn": "an output model"}


def _too_large(name: str) -> FlatZincError:
    return FlatZincError(f"the model is too large; the limit is {SIZE_LIMIT:,} bytes", name)


def _chunks(file: BinaryIO | io.BufferedIOBase, name: str) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(CHUNK):
        size += len(chunk)
        if size > SIZE_LIMIT:
            raise _too_large(name)
        yield chunk


def _unpacked(content: bytes, name: str) -> bytes:
    import gzip
    import zlib

    try:
        # A first pass keeps nothing, so that too large a model is refused in little memory.
        for _ in _chunks(gzip.GzipFile(fileobj=io.BytesIO(content)), name):
            pass
        return b"".join(_chunks(gzip.GzipFile(fileobj=io.BytesIO(content)), name))
    except (OSError, EOFError, zlib.error) as error:
        raise FlatZincError(f"cannot be unpacked: {error}", name) from None


def _source(content: bytes, name: str) -> Source:
    if content.startswith(GZIP_MARK):
        content = _unpacked(content, name)
    try:
        content = to_utf8(content)
    except UnicodeError as error:
        raise FlatZincError(str(error), name) from None
    if not content or content.isspace():
        advice = "`minizinc -c --solver fzn-solve MODEL.mzn` writes one"
        raise FlatZincError(f"there is nothing to read; expected a FlatZinc model: {advice}", name)
    if re.match(rb'\s*\{\s*("|\}|$)', content):
        from fzn_parser.json_form import json_source

        return json_source(content, name)
    return Source(content, name)


def _read(where: str | int, name: str) -> Source:
    try:
        with open(where, "rb", closefd=isinstance(where, str)) as file:
            size = os.fstat(file.fileno()).st_size
            if size > SIZE_LIMIT:
                raise _too_large(name)
            content = file.read() if size else b"".join(_chunks(file, name))
    except IsADirectoryError:
        advice = "name a .fzn file in it, or use `fzn-solve replay` on a folder of models"
        raise FlatZincError(f"this is a folder; {advice}", name) from None
    except (OSError, ValueError) as error:
        raise FlatZincError(f"cannot be read: {getattr(error, 'strerror', error)}", name) from None
    return _source(content, name)


def read_source(path: str | os.PathLike[str]) -> Source:
    name = os.fspath(path)
    if what := OTHER_FILES.get(os.path.splitext(name)[1].lower()):
        raise FlatZincError(f"this is {what}, not FlatZinc; {RUN_MINIZINC}", name)
    return _read(name, name)


def read_standard_input() -> Source:
    return _read(0, "<stdin>")


def text_source(text: str, name: str = "<text>") -> Source:
    return _source(text.encode(errors="replace"), name)


def read_columns(source: Source, poll: Callable[[], None] = lambda: None) -> Columns:
    """Parse a text. `poll` is called every few milliseconds, and may raise to stop the work."""
    return Reader(source, poll).read()


def parse_file(path: str | os.PathLike[str]) -> Model:
    """Parse a FlatZinc file. Raises `FlatZincError` if it cannot be read or is not FlatZinc."""
    return Model(read_columns(read_source(path)))


def parse_text(text: str, name: str = "<text>") -> Model:
    """Parse FlatZinc text. `name` stands for the file in error messages."""
    return Model(read_columns(text_source(text, name)))

"""The results file: JSON Lines, only ever appended to."""

import fcntl
import json
import os
from collections.abc import Iterable
from dataclasses import asdict, fields
from pathlib import Path
from types import GenericAlias
from typing import Any, get_origin

from fzn_parser.encodings import to_utf8
from fzn_solve.errors import ReplayError
from fzn_solve.replay.instance import read
from fzn_solve.replay.record import FORMAT, STATUSES, Key, Record

_START = b'{"format":'
_TYPES: dict[str, Any] = {
    item.name: get_origin(item.type) if isinstance(item.type, GenericAlias) else item.type
    for item in fields(Record)
}


def _is_solution(pair: object) -> bool:
    match pair:
        case [int() | float(), int() | float() | None]:
            return True
    return False


def _record(line: bytes) -> Record:
    """Raises ValueError with the cause."""
    try:
        values = json.loads(line, parse_constant=str)
    except (ValueError, RecursionError):
        raise ValueError("this is not JSON; expected one run a line") from None
    if not isinstance(values, dict) or not isinstance(values.get("format"), int):
        raise ValueError("this is not a run of fzn-solve replay")
    if values["format"] > FORMAT:
        raise ValueError(f"format {values['format']} is newer than this fzn-solve; upgrade it")
    known = {name: value for name, value in values.items() if name in _TYPES}
    for name in ("instance", "entrant", "limit", "status", *known):
        if not isinstance(values.get(name), _TYPES[name]):
            raise ValueError(f"'{name}' is missing, or has the wrong type")
    record = Record(**known)
    if record.status not in STATUSES or not all(map(_is_solution, record.solutions)):
        raise ValueError("the status or the list of solutions is malformed")
    return record


def _is_torn(line: bytes) -> bool:
    """Whether a last line, which has no line end, is what a kill or a power cut left of a run."""
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return _START.startswith(line.rstrip(b"\0")[: len(_START)])
    return False


def _parse(content: bytes, path: Path) -> tuple[list[Record], int]:
    """The runs, and the length of the content without a torn last line."""
    lines = content.split(b"\n")
    length = len(content) - (len(lines.pop()) if _is_torn(lines[-1]) else 0)
    records = []
    for number, line in enumerate(lines, 1):
        try:
            records += [_record(line)] if line.strip() else []
        except ValueError as error:
            raise ReplayError(f"{path}:{number}: {error}") from None
    return records, length


def read_results(path: Path) -> list[Record]:
    try:
        return _parse(to_utf8(read(path)), path)[0]
    except UnicodeError as error:
        raise ReplayError(f"{path}: {error}") from None


def check_comparable(records: Iterable[Record], place: object, advice: str) -> None:
    """Refuse runs that had different limits, or different files under one name."""
    limits, digests = None, dict[str, str]()
    for record in records:
        cap = f"{record.memory} MB" if record.memory else "no memory cap"
        own = f"a limit of {record.limit:g} s and {cap}"
        limits = limits or own
        if own != limits:
            raise ReplayError(f"{place}: runs with {limits} cannot be mixed with {own}; {advice}")
        if digests.setdefault(record.instance, record.digest) != record.digest:
            raise ReplayError(
                f"{place}: runs of '{record.instance}' on different model or data files "
                f"cannot be mixed; {advice}"
            )


def each_once(records: Iterable[Record]) -> list[Record]:
    """The first record of each run."""
    first: dict[Key, Record] = {}
    for record in records:
        first.setdefault(record.key, record)
    return list(first.values())


class ResultsFile:
    """Open for appending, and locked against a second replay."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self.file = path.open("a+b", buffering=0)
        except OSError as error:
            raise ReplayError(f"{path}: cannot be written: {error.strerror}") from None
        try:
            fcntl.flock(self.file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ReplayError(f"{path}: another replay is writing to it") from None
        content = read(path) if path.is_file() else b""
        self.records, length = _parse(content, path)
        if length < len(content):
            self.file.truncate(length)
        elif content and not content.endswith(b"\n"):
            self._write(b"\n")

    def append(self, record: Record) -> None:
        self._write(json.dumps(asdict(record), separators=(",", ":")).encode() + b"\n")
        self.records.append(record)

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self.file.write(data) :]
            if self.path.is_file():
                os.fsync(self.file.fileno())
        except OSError as error:
            raise ReplayError(f"{self.path}: cannot be written: {error.strerror}") from None

"""Read a suite from a CSV file, however a spreadsheet has saved it."""

import csv
import io
import re
from decimal import Decimal
from pathlib import Path

from fzn_parser.encodings import to_utf8
from fzn_solve.errors import ReplayError
from fzn_solve.replay.instance import Instance, read

DELIMITERS = ",;\t|"
KINDS = {
    **dict.fromkeys(["sat", "satisfy"], "sat"),
    **dict.fromkeys(["min", "minimize", "minimise"], "min"),
    **dict.fromkeys(["max", "maximize", "maximise"], "max"),
    "": None,
}
TRUTHS = {
    **dict.fromkeys(["yes", "y", "true", "1"], True),
    **dict.fromkeys(["no", "n", "false", "0", ""], False),
}
Row = dict[str, str]


def _text(path: Path) -> str:
    try:
        content = to_utf8(read(path))
    except UnicodeError as error:
        raise ReplayError(f"{path}: {error}") from None
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _rows(path: Path) -> list[tuple[int, Row]]:
    """Each row under the header, with its line. The header is the first row to have `model`."""
    text = _text(path)
    for delimiter in DELIMITERS:
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True
        )
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise ReplayError(f"{path}:{reader.line_num}: {error}") from None
        for i, (_, cells) in enumerate(rows):
            header = [cell.lower() for cell in cells]
            if "model" in header:
                body = [row for row in rows[i + 1 :] if any(row[1]) and row[1] != cells]
                return [(line, dict(zip(header, cells))) for line, cells in body]
    raise ReplayError(
        f"{path}: found no header; expected a row such as name,model,data,kind,best,proven"
    )


def _scientific(text: str) -> int | float:
    """A spreadsheet rounds to the digits that it shows, so those must reach the units."""
    number = Decimal(text.replace(",", "."))
    if int(number.as_tuple().exponent) > 0 and number:
        raise ValueError(f"best is '{text}', which may have lost digits; write them all out")
    return int(number) if number == int(number) else float(number)


def _best(text: str) -> int | float | str | None:
    text = text.lower().replace("\u2212", "-")
    if text in ("", "sat", "unsat"):
        return text or None
    if re.fullmatch(r"[-+]?\d+([.,]0{1,2})?", text):
        return int(re.split("[.,]", text)[0])
    # Three digits after a point could be thousands.
    if re.fullmatch(r"[-+]?\d+\.(\d{1,2}|\d{4,})", text):
        return float(text)
    if re.fullmatch(r"[-+]?\d([.,]\d+)?e[-+]?\d{1,3}", text):
        return _scientific(text)
    raise ValueError(f"best is '{text}'; expected sat, unsat or a number without separators")


def _file(root: Path, text: str) -> Path:
    path = root / text.replace("\\", "/")
    if not path.is_file():
        raise ValueError(f"there is no file {path}; paths start at the suite's folder")
    return path


def _instance(row: Row, root: Path) -> Instance:
    model, data = row.get("model", ""), row.get("data", "")
    kind, proven = row.get("kind", "").lower(), row.get("proven", "").lower()
    if not model:
        raise ValueError("the model is missing")
    if kind not in KINDS:
        raise ValueError(f"kind is '{kind}'; expected sat, min or max")
    if proven not in TRUTHS:
        raise ValueError(f"proven is '{proven}'; expected yes or no")
    name = row.get("name") or "/".join(Path(text).stem for text in (model, data) if text)
    files = _file(root, model), _file(root, data) if data else None
    return Instance(name, *files, KINDS[kind], _best(row.get("best", "")), TRUTHS[proven])


def read_suite(path: Path) -> list[Instance]:
    instances: dict[str, Instance] = {}
    for line, row in _rows(path):
        try:
            instance = _instance(row, path.parent)
            if instances.setdefault(instance.name, instance) != instance:
                raise ValueError(f"another row is also named '{instance.name}'")
        except (ValueError, OSError) as error:
            raise ReplayError(f"{path}:{line}: {error}") from None
    return list(instances.values())

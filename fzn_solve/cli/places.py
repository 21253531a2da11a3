"""Say where a constraint of the FlatZinc comes from."""

import re

from fzn_parser.columns import Columns

# The first step of the path that `minizinc --keep-paths` gives a constraint.
PATH = re.compile(rb'[^";]*(?:"(?:[^"\\]|\\.)*"[^";]*)*?mzn_path\("([^|"]+)\|(\d+)\|')


def constraint_place(columns: Columns, constraint: int) -> str:
    name = columns.symbols.name(columns.constraint_symbol.at[constraint])
    if found := PATH.match(columns.source.text, columns.constraint_offset.at[constraint]):
        return f"{name} at {found[1].decode(errors='replace')}:{int(found[2])}"
    place = columns.constraint_error(constraint, "")
    return f"{name} at {place.file}:{place.line}"

"""The text that MiniZinc expects from a solver."""

from math import prod

from fzn_parser.columns import Columns

SOLUTION_END = "----------\n"
STATUS_LINES = {
    "optimal": "==========\n",
    "all solutions": "==========\n",
    "satisfied": "",
    "unsatisfiable": "=====UNSATISFIABLE=====\n",
    "unbounded": "=====UNBOUNDED=====\n",
    "unknown": "=====UNKNOWN=====\n",
}


def value_text(value: object) -> str:
    """Of a number, a Boolean, or a set that is given as a list of ranges."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, list):
        return str(value)
    if len(value) == 1:
        return "{}..{}".format(*value[0])
    return "{" + ",".join(str(v) for low, high in value for v in range(low, high + 1)) + "}"


class SolutionFormat:
    """A template of a model's solutions, with a gap for each value."""

    def __init__(self, columns: Columns) -> None:
        lines = []
        for symbol, _, shape in columns.outputs:
            gaps = "%s"
            if shape is not None:
                ranges = "".join(f"{low}..{high}, " for low, high in shape)
                size = prod(max(0, high - low + 1) for low, high in shape)
                gaps = f"array{len(shape)}d({ranges}[{', '.join(['%s'] * size)}])"
            lines.append(f"{columns.symbols.name(symbol)} = {gaps};\n")
        self.template = "".join(lines) + SOLUTION_END

    def text(self, values: list[object]) -> str:
        return self.template % tuple(v if type(v) is int else value_text(v) for v in values)


def statistics_text(figures: dict[str, int | float]) -> str:
    lines = [f"%%%mzn-stat: {name}={value}\n" for name, value in figures.items()]
    return "".join(lines) + "%%%mzn-stat-end\n"

"""Give the floats of a solution back to a model as constraints to lie near them.

As data they would be compared exactly, and nearly every equation would fail.
"""

import re

NEARNESS = 1e-4  # as a part of a value's size, or of 1
_FLOAT = r"-?\d+(?:\.\d+(?:e[-+]?\d+)?|e[-+]?\d+)"
_ASSIGNMENT = re.compile(r"^([A-Za-z_]\w*|'[^']*') = ([^;\"]*);", re.MULTILINE)
_FLOAT_WORD = re.compile(rf"(?<![\w.]){_FLOAT}(?![\w.])")


def loosen_floats(solution: str) -> tuple[str, str]:
    """The data without its floats and arrays of floats, and a model that confines those."""
    constraints = []

    def move(assignment: re.Match[str]) -> str:
        name, value = assignment.groups()
        values = _FLOAT_WORD.findall(value)
        is_array = value.startswith(("[", "array"))
        is_nested = "<>" in value or "(" in value[value.find("[") + 1 :]
        if not values or is_nested:
            return assignment[0]
        for place, text in enumerate(values, 1):
            variable = f"array1d({name})[{place}]" if is_array else name
            reach = NEARNESS * max(1.0, abs(float(text)))
            low, high = float(text) - reach, float(text) + reach
            constraints.append(f"constraint {variable} >= {low!r} /\\ {variable} <= {high!r};\n")
        return ""

    return _ASSIGNMENT.sub(move, solution), "".join(constraints)

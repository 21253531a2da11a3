"""What each of FlatZinc's builtins means."""

import operator
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import Any

Ranges = tuple[tuple[int, int], ...]
Meaning = Callable[..., object]


def has(ranges: Ranges, value: int) -> bool:
    return any(low <= value <= high for low, high in ranges)


def is_subset(a: Ranges, b: Ranges) -> bool:
    return all(any(start <= low and high <= end for start, end in b) for low, high in a)


def elements(ranges: Ranges) -> Iterator[int]:
    return (value for low, high in ranges for value in range(low, high + 1))


def _set_order(a: Ranges, b: Ranges) -> int:
    """-1, 0 or 1, as the sorted elements of `a` come before, with or after those of `b`."""
    for first, second in zip_longest(elements(a), elements(b)):
        if first != second:
            return -1 if first is None or (second is not None and first < second) else 1
    return 0


def _set_operation(rule: Callable[[bool, bool], bool]) -> Meaning:
    def holds(a: Ranges, b: Ranges, result: Ranges) -> bool:
        # Membership can change only at the start of a range, or just past its end.
        points = {point for low, high in a + b + result for point in (low, high + 1)}
        return all(rule(has(a, v), has(b, v)) == has(result, v) for v in points)

    return holds


def dot(coefficients: list[int], values: list[int]) -> int:
    return sum(map(operator.mul, coefficients, values))


def _linear(compare: Callable[[int, int], bool]) -> Meaning:
    return lambda coefficients, values, total: compare(dot(coefficients, values), total)


def _quotient(x: int, y: int) -> int:
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def _is_power(x: int, y: int, z: int) -> bool:
    if abs(x) > 1 and abs(y) > 64:
        return y < 0 and z == 0
    if y >= 0:
        return bool(x**y == z)
    return x != 0 and _quotient(1, x**-y) == z


def is_element(index: int, array: list[Any], result: object, first: int = 1) -> bool:
    return 0 <= index - first < len(array) and array[index - first] == result


# These may be reified.
RELATIONS: dict[str, Meaning] = {
    **dict.fromkeys(["int_eq", "bool_eq", "set_eq", "bool2int"], operator.eq),
    **dict.fromkeys(["int_ne", "bool_ne", "bool_not", "bool_xor", "set_ne"], operator.ne),
    **dict.fromkeys(["int_le", "bool_le"], operator.le),
    **dict.fromkeys(["int_lt", "bool_lt"], operator.lt),
    **dict.fromkeys(["int_lin_eq", "bool_lin_eq"], _linear(operator.eq)),
    **dict.fromkeys(["int_lin_ne", "bool_lin_ne"], _linear(operator.ne)),
    **dict.fromkeys(["int_lin_le", "bool_lin_le"], _linear(operator.le)),
    "int_plus": lambda x, y, z: x + y == z,
    "bool_and": operator.and_,
    "bool_or": operator.or_,
    "bool_clause": lambda some_true, some_false: any(some_true) or not all(some_false),
    "array_bool_and": all,
    "array_bool_or": any,
    "array_bool_xor": lambda values: sum(values) % 2,
    "set_in": lambda x, ranges: has(ranges, x),
    "set_le": lambda a, b: _set_order(a, b) <= 0,
    "set_lt": lambda a, b: _set_order(a, b) < 0,
    "set_subset": is_subset,
    "set_superset": lambda a, b: is_subset(b, a),
}

BUILTINS: dict[str, Meaning] = {
    "int_abs": lambda x, z: abs(x) == z,
    "int_times": lambda x, y, z: x * y == z,
    "int_div": lambda x, y, z: y != 0 and _quotient(x, y) == z,
    "int_mod": lambda x, y, z: y != 0 and x - y * _quotient(x, y) == z,
    "int_pow": _is_power,
    "int_pow_fixed": _is_power,
    "int_max": lambda x, y, z: max(x, y) == z,
    "int_min": lambda x, y, z: min(x, y) == z,
    "array_int_maximum": lambda result, values: max(values, default=None) == result,
    "array_int_minimum": lambda result, values: min(values, default=None) == result,
    **{
        f"array_{variable}{kind}_element": is_element
        for variable in ("", "var_")
        for kind in ("int", "bool", "set")
    },
    "set_card": lambda ranges, size: sum(high - low + 1 for low, high in ranges) == size,
    "set_union": _set_operation(operator.or_),
    "set_intersect": _set_operation(operator.and_),
    "set_diff": _set_operation(operator.gt),
    "set_symdiff": _set_operation(operator.ne),
}

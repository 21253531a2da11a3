"""What each global constraint of mznlib means."""

from fzn_solve.checker.builtins import Meaning, dot


def _all_different(values: list[int]) -> bool:
    return len(set(values)) == len(values)


def _knapsack(weights: list[int], profits: list[int], xs: list[int], load: int, gain: int) -> bool:
    return min([load, gain, *xs]) >= 0 and (dot(weights, xs), dot(profits, xs)) == (load, gain)


GLOBALS: dict[str, Meaning] = {
    "fzn_all_different_int": _all_different,
    "fzn_knapsack": _knapsack,
}

"""Make a set of parts that cannot hold together minimal: by whole items, and then within them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from fzn_solve.explain.judges import Judge, Part

CHECK_WORK = 1_000_000_000  # for one question, and as much again as all before it have taken
WITHIN_WORK = 300_000_000  # likewise, for all that is asked within the items


@dataclass
class Clash:
    """At every moment, its parts are known not to hold together."""

    parts: list[Part]
    is_minimal: bool = False  # it needs each of its items
    are_parts_minimal: bool = False

    @property
    def items(self) -> set[int]:
        return {part.item for part in self.parts}


def shrink(clash: Clash, judge: Judge, within_items: bool = True) -> None:
    clash.is_minimal = _drop_groups(clash, judge, lambda part: part.item, None)
    if len(clash.parts) == len(clash.items):
        clash.are_parts_minimal = clash.is_minimal
    elif within_items:
        clash.are_parts_minimal = _drop_groups(
            clash, judge, lambda part: part, 2 * judge.work + WITHIN_WORK
        )


def _drop_groups(
    clash: Clash, judge: Judge, group_of: Callable[[Part], Hashable], work_limit: int | None
) -> bool:
    """Try to do without ever more groups at once. Return whether each that is left is needed."""
    untried = list(dict.fromkeys(map(group_of, clash.parts)))
    count, is_sure = max(1, len(untried) // 2), True
    while untried:
        work = CHECK_WORK + judge.work if work_limit is None else work_limit - judge.work
        if work <= 0:
            return False
        dropped = set(untried[:count])
        # An item counts with all its parts, for those outside the clash could stand in for another.
        kept = set(map(group_of, clash.parts)) - dropped
        parts = [part for part in judge.parts if group_of(part) in kept]
        answer = judge.check(parts, work)
        if answer.can_hold is False:
            clash.parts = [part for part in parts if part in answer.core]
            left = set(map(group_of, clash.parts))
            untried, count = [group for group in untried if group in left], 2 * count
        elif len(dropped) > 1:
            count = len(dropped) // 2
        else:
            is_sure &= bool(answer.can_hold)
            untried, count = untried[1:], 1
    return is_sure

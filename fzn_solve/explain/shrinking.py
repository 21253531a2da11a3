"""Make a set of parts that cannot hold together minimal: by whole items, and then within them."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from itertools import chain

from fzn_engine.core.constants import FOREVER
from fzn_solve.explain.judges import Judge, Part

CHECK_WORK = 1_000_000_000  # for one question, and as much again as all before it have taken
WITHIN_WORK = 300_000_000  # likewise, for all that is asked within the items
CONFIRMING_WORK = 20_000_000  # for starting MiniZinc

Grouping = Callable[[Part], Hashable]


@dataclass
class Clash:
    """At every moment, its parts are known not to hold together."""

    parts: list[Part]
    is_minimal: bool = False  # it needs each of its items
    are_parts_minimal: bool = False

    @property
    def items(self) -> set[int]:
        return {part.item for part in self.parts}


class Shrinker:
    """A quick judge proposes each set, and a sure one confirms it. They may be the same."""

    def __init__(self, quick: Judge, sure: Judge) -> None:
        self.quick = quick
        self.sure = sure
        self.due = 0  # the quick judge's work, at which a smaller set is worth confirming

    def examine(self, parts: list[Part]) -> Clash | bool | None:
        """Some of them that cannot hold together, or else whether all can."""
        answer = self.quick.check(parts, FOREVER // 2)
        if answer.can_hold is None and self.quick is not self.sure:
            self.quick = self.sure
            return self.examine(parts)
        if answer.can_hold is not False:
            return answer.can_hold
        core = [part for part in parts if part in answer.core]
        return Clash(core) if self._confirm(core, FOREVER // 2) else self.examine(parts)

    @property
    def _is_due(self) -> bool:
        return self.quick is self.sure or self.quick.work >= self.due

    def _confirm(self, parts: list[Part], work: int) -> bool:
        """If it fails, the quick judge is asked no more."""
        before = self.sure.work
        if self.quick is not self.sure and self.sure.check(parts, work).can_hold is not False:
            self.quick = self.sure
            return False
        self.due = self.quick.work + self.sure.work - before + CONFIRMING_WORK
        return True

    def shrink(self, clash: Clash, within_items: bool = True) -> None:
        clash.is_minimal = self._drop_groups(clash, lambda part: part.item, None)
        if len(clash.parts) == len(clash.items):
            clash.are_parts_minimal = clash.is_minimal
        elif within_items:
            work = self.quick.work + WITHIN_WORK
            clash.are_parts_minimal = self._drop_groups(clash, lambda part: part, work)

    def _drop_groups(self, clash: Clash, group_of: Grouping, work: int | None) -> bool:
        """Return whether each group that is left is needed."""
        draft = Clash(clash.parts)
        for is_last in chain(_smaller_sets(draft, self.quick, group_of, work), [True]):
            if draft.parts != clash.parts and (is_last or self._is_due):
                if not self._confirm(draft.parts, CHECK_WORK + 2 * self.sure.work):
                    return self._drop_groups(clash, group_of, work)
                clash.parts = draft.parts
        return draft.is_minimal


def _smaller_sets(
    draft: Clash, judge: Judge, group_of: Grouping, work: int | None
) -> Iterator[bool]:
    """Try to do without ever more groups at once. Yield False whenever the draft has shrunk."""
    untried = list(dict.fromkeys(map(group_of, draft.parts)))
    count, is_sure, start = max(1, len(untried) // 2), True, judge.work
    while untried:
        left = CHECK_WORK + judge.work if work is None else start + work - judge.work
        if left <= 0:
            return
        dropped = set(untried[:count])
        # An item counts with all its parts, for those outside the clash could stand in for another.
        kept = set(map(group_of, draft.parts)) - dropped
        parts = [part for part in judge.parts if group_of(part) in kept]
        answer = judge.check(parts, left)
        if answer.can_hold is False:
            draft.parts = [part for part in parts if part in answer.core]
            groups = set(map(group_of, draft.parts))
            untried, count = [group for group in untried if group in groups], 2 * count
            yield False
        elif len(dropped) > 1:
            count = len(dropped) // 2
        else:
            is_sure &= bool(answer.can_hold)
            untried, count = untried[1:], 1
    draft.is_minimal = is_sure

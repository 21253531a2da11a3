"""Two ways to tell whether some parts of a model can hold together."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple, Protocol

from fzn_engine.portfolio.assuming import Assuming
from fzn_engine.search.constants import FOUND, REFUTED
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.files import read_columns
from fzn_solve.explain.sources import Edit, Sources, Span
from fzn_solve.run import Status
from fzn_solve.run.attempt import Attempt
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options
from fzn_solve.run.stage import Stage

ENGINE_WORK = 30_000_000  # after which a fresh search, with presolve and all of `auto`, takes over
OPTIONS = Options(free_search=True)
ANY_SOLUTION = Stage(goal=None)
_PART = re.compile(
    r'^constraint fzs_part\((\d+),\s*"((?:[^"\\]|\\.)*)",\s*([^)]*)\).*$', re.MULTILINE
)


class Part(NamedTuple):
    """A whole item, or one piece of it for some values of its loop variables."""

    item: int
    piece: int | None = None
    values: str = ""


class Answer(NamedTuple):
    can_hold: bool | None  # None if the work did not suffice to tell
    core: frozenset[Part] = frozenset()  # if they cannot, some of them that cannot either


class Judge(Protocol):
    parts: list[Part]
    work: int  # all that it has done

    def check(self, parts: Collection[Part], work: int) -> Answer: ...


class _OutOfWorkError(Exception):
    pass


def load(text: str, stage: Stage, poll: Callable[[], None]) -> Attempt:
    columns = read_columns(Source(text.encode(), "the flattened model"), poll)
    return Attempt(Loaded(columns, OPTIONS, poll, lambda _: None, stage), lambda _: None)


def _solve_afresh(text: str, work: int, poll: Callable[[], None]) -> tuple[bool | None, int]:
    """Whether it has a solution, and the work that this took."""
    attempt = load(text, ANY_SOLUTION, poll)
    store, status = attempt.loaded.engine.store, Status.UNKNOWN

    def poll_briefly() -> None:
        poll()
        if store.work > work:
            raise _OutOfWorkError

    store.poll = poll_briefly
    with suppress(_OutOfWorkError):
        status = attempt.solve(lambda _: None)
    return (
        True if attempt.last else False if status == Status.UNSATISFIABLE else None,
        store.work + 20 * len(text),
    )


def guards(sources: Sources) -> list[Edit]:
    """They put each piece under a Boolean of its own, and say which values it is for."""
    edits = []
    for number, (_, (file, start, end), names) in enumerate(sources.pieces):
        values = ' ++ ", " ++ '.join(f'"{name} = " ++ show({name})' for name in names) or '""'
        edits += [
            (Span(file, start, start), f"(fzs_why({number}, {values}) -> ("),
            (Span(file, end, end), "))"),
        ]
    return edits


class ByAssumptions:
    """One engine for the guarded model, which keeps what it learns from question to question."""

    def __init__(self, sources: Sources, flat: str, poll: Callable[[], None]) -> None:
        self.poll = poll
        self.guards = {
            Part(sources.pieces[int(piece)].item, int(piece), values): guard
            for piece, values, guard in _PART.findall(flat)
        }
        self.parts = sorted(self.guards, key=lambda part: part.item)
        flat = re.sub(r"^(predicate|constraint) fzs_part\(.*", "", flat, flags=re.MULTILINE)
        self.head, solve, tail = flat.rpartition("\nsolve")
        self.tail = solve + tail
        text = self._text(f"fzn_assume([{','.join(self.guards.values())}])")
        attempt = load(text, Stage(None, frees_assumptions=True), poll)
        loaded = attempt.loaded
        conditions = [condition for condition, _ in loaded.request.assumptions]
        if len(conditions) != len(self.guards):
            raise FlatZincError("it has assumptions of its own", str(sources.paths[0]))
        literals = list(map(loaded.posting.variables.literal, conditions))
        self.literals = dict(zip(self.guards, literals))
        self.store = loaded.engine.store
        self.assuming = Assuming(attempt.solver)
        self.other_work = 0
        self.work = 0

    def _text(self, constraint: str) -> str:
        return f"{self.head}\nconstraint {constraint};{self.tail}"

    def check(self, parts: Collection[Part], work: int) -> Answer:
        """The others are denied, which costs nothing, and keeps the search from trying them."""
        chosen = dict.fromkeys(self.literals[part] for part in parts)
        denied = [self.store.negation(x) for x in self.literals.values() if x not in chosen]
        self.store.spend(30 * len(self.literals))
        outcome = self.assuming.check([*chosen, *denied], min(work, ENGINE_WORK))
        self.work = self.store.work + self.other_work
        if outcome == FOUND:
            return Answer(True)
        if outcome == REFUTED and self.assuming.core <= chosen.keys():
            return Answer(
                False, frozenset(p for p in parts if self.literals[p] in self.assuming.core)
            )
        return self._check_afresh(frozenset(parts), work)

    def _check_afresh(self, parts: frozenset[Part], work: int) -> Answer:
        chosen = ",".join(guard for part, guard in self.guards.items() if part in parts)
        can_hold, spent = _solve_afresh(
            self._text(f"array_bool_and([{chosen}],true)"), work, self.poll
        )
        self.other_work += spent
        self.work += spent
        return Answer(can_hold, parts)


class ByRemoval:
    """It solves the model without the other items, for what cannot be put under a condition."""

    def __init__(
        self,
        sources: Sources,
        flatten: Callable[[list[Edit]], str],
        empty: str,
        poll: Callable[[], None],
    ) -> None:
        """`empty` is a constraint item that says nothing."""
        self.sources = sources
        self.flatten = flatten
        self.empty = empty
        self.poll = poll
        self.parts = list(map(Part, range(len(sources.items))))
        self.work = 0

    def check(self, parts: Collection[Part], work: int) -> Answer:
        kept = {part.item for part in parts}
        edits = [
            (item.whole, self.empty) for k, item in enumerate(self.sources.items) if k not in kept
        ]
        try:
            can_hold, spent = _solve_afresh(self.flatten(edits), work, self.poll)
        except FlatZincError:
            return Answer(None)  # an item may need bounds that only a removed one gave
        self.work += spent
        return Answer(can_hold, frozenset(parts))

"""Two ways to tell whether some parts of a model can hold together."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from typing import NamedTuple, Protocol

from fzn_engine.portfolio.assuming import Assuming
from fzn_engine.search.constants import FOUND, REFUTED
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.files import read_columns
from fzn_solve.explain.sources import Edit, Sources, Span
from fzn_solve.run.attempt import Attempt
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options
from fzn_solve.run.stage import Stage

ENGINE_WORK = 30_000_000  # after which a fresh search, with presolve and all of `auto`, takes over
FLATTENING_WORK = 10_000_000
OPTIONS = Options(free_search=True)
ANY_SOLUTION = Stage(goal=None)
_PART = re.compile(
    r'^constraint fzs_part\((\d+),\s*"((?:[^"\\]|\\.)*)",\s*([^)]*)\).*$', re.MULTILINE
)
Warn = Callable[[str], None]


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


def load(text: str, stage: Stage, poll: Callable[[], None], warn: Warn = lambda _: None) -> Attempt:
    columns = read_columns(Source(text.encode(), "the flattened model"), poll)
    return Attempt(Loaded(columns, OPTIONS, poll, lambda _: None, stage), warn)


def _solve_afresh(
    text: str, work: int, poll: Callable[[], None], warn: Warn = lambda _: None
) -> tuple[bool | None, int]:
    """Whether it has a solution, and the work that this took."""
    attempt = load(text, ANY_SOLUTION, poll, warn)
    return attempt.has_solution(work), attempt.loaded.engine.store.work + 20 * len(text)


def _values_text(names: tuple[str, ...]) -> str:
    """An expression that says which values the loop variables have."""
    return ' ++ ", " ++ '.join(f'"{name} = " ++ show({name})' for name in names) or '""'


def _around(span: Span, before: str, after: str) -> list[Edit]:
    file, start, end = span
    return [(Span(file, start, start), before), (Span(file, end, end), after)]


def unquoted(values: str) -> str:
    return re.sub(r"\\(.)", r"\1", values)


def guards(sources: Sources) -> list[Edit]:
    """They put each piece under a Boolean of its own, and say which values it is for."""
    return [
        edit
        for number, (_, span, names) in enumerate(sources.pieces)
        for edit in _around(span, f"(fzs_why({number}, {_values_text(names)}) -> (", "))")
    ]


class ByAssumptions:
    """One engine for the guarded model, which keeps what it learns from question to question.

    It may find a conflict where there is none: MiniZinc lifts the constraints of a total function
    out of any condition, and the engine sees only the integers within its range.
    """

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
    """It solves the model without the other parts, and with no condition, as a user would."""

    def __init__(
        self,
        sources: Sources,
        parts: list[Part],
        flatten: Callable[[list[Edit]], str],
        is_flat: bool,
        poll: Callable[[], None],
    ) -> None:
        self.sources = sources
        self.parts = parts
        self.flatten = flatten
        self.is_flat = is_flat
        self.empty = "constraint bool_eq(true,true)" if is_flat else "constraint true"
        self.poll = poll
        self.work = 0
        self.reason: str | None = None  # why a search that ended has proved nothing

    def check(self, parts: Collection[Part], work: int) -> Answer:
        try:
            flat = self.flatten(self._edits(parts) if len(parts) < len(self.parts) else [])
            can_hold, spent = _solve_afresh(flat, work, self.poll, self._note)
        except FlatZincError:
            return Answer(None)  # an item may need bounds that only a removed one gave
        self.work += spent + FLATTENING_WORK * (not self.is_flat)
        return Answer(can_hold, frozenset(parts))

    def _note(self, reason: str) -> None:
        self.reason = reason

    def _edits(self, parts: Collection[Part]) -> list[Edit]:
        items, chosen = {part.item for part in parts}, defaultdict(list)
        for part in parts:
            chosen[part.piece].append(part.values)
        edits = [
            (one.whole, self.empty) for k, one in enumerate(self.sources.items) if k not in items
        ]
        for piece, count in Counter(
            part.piece for part in self.parts if part.item in items
        ).items():
            if piece is not None and len(chosen[piece]) < count:
                edits += self._only_for(piece, chosen[piece])
        return edits

    def _only_for(self, piece: int, values: list[str]) -> list[Edit]:
        _, span, names = self.sources.pieces[piece]
        if not values:
            return [(span, "true")]
        name, listed = (
            f"fzs_chosen_{piece}",
            ",".join(f'"{v}"' for v in sorted(values, key=unquoted)),
        )
        test = f"fzs_among({_values_text(names)}, {name}, 1, {len(values)})"
        declaration = Span(0, 0, 0), f"array [int] of string: {name} = [{listed}];"
        return [declaration, *_around(span, f"(if {test} then (", ") else true endif)")]

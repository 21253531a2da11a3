"""Two ways to tell whether some parts of a model can hold together."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from typing import NamedTuple, Protocol

from fzn_engine.model.constants import ALWAYS
from fzn_engine.solver.outcome import Outcome, Status
from fzn_engine.solver.query import Query
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.files import read_columns
from fzn_solve.explain.sources import Edit, Sources, Span
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

CORE_WORK = 30_000_000  # for one question
FLATTENING_WORK = 10_000_000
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


def _load(text: str, poll: Callable[[], None]) -> Loaded:
    columns = read_columns(Source(text.encode(), "the flattened model"), poll)
    return Loaded(columns, Options(free_search=True), poll, lambda _: None)


def _can_hold(outcome: Outcome) -> bool | None:
    return None if outcome.status == Status.UNKNOWN else outcome.solution is not None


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
        names = {
            Part(sources.pieces[int(piece)].item, int(piece), values): guard
            for piece, values, guard in _PART.findall(flat)
        }
        self.parts = sorted(names, key=lambda part: part.item)
        flat = re.sub(r"^(predicate|constraint) fzs_part\(.*", "", flat, flags=re.MULTILINE)
        head, _, tail = flat.rpartition("\nsolve")
        assumed = f"constraint fzn_assume([{','.join(names.values())}]);"
        loaded = _load(f"{head}\n{assumed}\nsolve{tail}", poll)
        if len(loaded.assumptions) != len(names):
            raise FlatZincError("it has assumptions of its own", str(sources.paths[0]))
        self.guards = dict(zip(names, loaded.assumptions))
        self.solver = loaded.solver
        self.work = 0

    def check(self, parts: Collection[Part], work: int) -> Answer:
        """The others are denied, which costs nothing, and keeps the search from trying them."""
        chosen = dict.fromkeys(self.guards[part] for part in parts)
        denied = [
            guard ^ 1 for guard in self.guards.values() if guard not in chosen and guard > ALWAYS
        ]
        assumed = *chosen, *denied
        query = Query(None, assumed, budget=work, core_work=CORE_WORK, is_within_range=True)
        outcome = self.solver.solve(query)
        core = set(outcome.core)
        self.work = self.solver.statistics()["work"]
        return Answer(_can_hold(outcome), frozenset(p for p in parts if self.guards[p] in core))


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
            loaded = _load(flat, self.poll)
            query = Query(None, loaded.assumptions, budget=work, is_last=True)
            outcome = loaded.solver.solve(query)
        except FlatZincError:
            return Answer(None)  # an item may need bounds that only a removed one gave
        self.reason = outcome.reason or self.reason
        self.work += loaded.solver.statistics()["work"] + 20 * len(flat)
        self.work += FLATTENING_WORK * (not self.is_flat)
        return Answer(_can_hold(outcome), frozenset(parts))

    def _edits(self, parts: Collection[Part]) -> list[Edit]:
        items, chosen = {part.item for part in parts}, defaultdict(list)
        for part in parts:
            chosen[part.piece].append(part.values)
        edits = [
            (one.whole, self.empty) for k, one in enumerate(self.sources.items) if k not in items
        ]
        counts = Counter(part.piece for part in self.parts if part.item in items)
        for piece, count in counts.items():
            if piece is not None and len(chosen[piece]) < count:
                edits += self._only_for(piece, chosen[piece])
        return edits

    def _only_for(self, piece: int, values: list[str]) -> list[Edit]:
        _, span, names = self.sources.pieces[piece]
        if not values:
            return [(span, "true")]
        name = f"fzs_chosen_{piece}"
        listed = ",".join(f'"{v}"' for v in sorted(values, key=unquoted))
        test = f"fzs_among({_values_text(names)}, {name}, 1, {len(values)})"
        declaration = Span(0, 0, 0), f"array [int] of string: {name} = [{listed}];"
        return [declaration, *_around(span, f"(if {test} then (", ") else true endif)")]

"""From the files of a model to its conflicts."""

import re
import tempfile
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from math import inf
from pathlib import Path

from fzn_engine.solver.cores import smallest_hitting_set
from fzn_parser.errors import FlatZincError
from fzn_parser.files import read_columns, read_source
from fzn_solve.explain.compiler import Compiler
from fzn_solve.explain.explanation import Conflict, Culprit, Explanation, Instance
from fzn_solve.explain.judges import ByAssumptions, ByRemoval, Part, guards, unquoted
from fzn_solve.explain.shrinking import Clash, Shrinker
from fzn_solve.explain.sources import Declaration, Edit, Sources, read_text
from fzn_solve.run.interruption import Stop
from fzn_solve.translate.translation import translate

DOMAIN_WORK = 20_000_000  # to see whether a conflict stays without a domain
DOMAIN_SECONDS = 5  # for all of them, since MiniZinc can take for ever on a model without bounds
MOST_DOMAINS = 12  # with more, all that it names are shown


class _ImpatienceError(Exception):
    pass


class Explainer:
    """It has an answer at every moment, so `Stop` may come at any."""

    def __init__(self, files: list[Path], definitions: list[str], poll: Callable[[], None]) -> None:
        self.files = files
        self.definitions = definitions
        self.outer_poll = poll
        self.patience_end = inf  # for a step that the answer can do without
        self.sources = Sources(poll)
        self.is_flat = files[0].suffix != ".mzn"
        self.status = "unknown"
        self.reason: str | None = None
        self.clashes: list[Clash] = []
        self.domains: dict[int, list[Declaration]] = {}  # by the number of a clash
        self.repair: list[int] | None = None
        self.is_complete = False

    def poll(self) -> None:
        self.outer_poll()
        if time.monotonic() > self.patience_end:
            raise _ImpatienceError

    def explain(self, count: int, wants_repair: bool) -> Explanation:
        """A count of 0 asks for all conflicts."""
        with suppress(Stop), tempfile.TemporaryDirectory() as folder:
            self._read(Path(folder))
            quick = self._quick_judge()
            parts = quick.parts if quick else list(map(Part, range(len(self.sources.items))))
            sure = self._sure_judge(parts, [])
            shrinker = Shrinker(quick or sure, sure)
            self._find_clashes(shrinker, count)
            self.reason = sure.reason if self.status == "unknown" else None
            if wants_repair and self.clashes:
                self._find_repair(shrinker)
            for number, clash in enumerate(self.clashes):
                self._find_domains(number, clash, parts)
            self.is_complete = True
        repair = None if self.repair is None else [self._culprit(item, []) for item in self.repair]
        conflicts = [self._conflict(number, clash) for number, clash in enumerate(self.clashes)]
        return Explanation(self.status, conflicts, repair, self.is_complete, self.reason)

    def _read(self, folder: Path) -> None:
        first, *rest = self.files
        if self.is_flat:
            if rest or self.definitions:
                raise FlatZincError(
                    "FlatZinc takes no data; expected a .mzn file first", str(first)
                )
            source = read_source(first)
            translate(read_columns(source, self.poll), self.poll, lambda _: None)
            self.sources.add(first, source.text.decode(errors="replace"))
            self.flatten: Callable[[list[Edit]], str] = lambda edits: self.sources.edited(0, edits)
            return
        words = [word for definition in self.definitions for word in ("-D", definition)]
        for path in self.files:
            if path.suffix == ".mzn":
                self.sources.add(path)
            else:
                read_text(path)
                words.append(str(path.absolute()))
        self.flatten = Compiler(self.sources, words, folder, self.poll).flatten

    def _quick_judge(self) -> ByAssumptions | None:
        """None for what cannot be put under conditions."""
        if not self.is_flat:
            with suppress(FlatZincError):
                return ByAssumptions(self.sources, self.flatten(guards(self.sources)), self.poll)
            self.flatten([])  # this fails if the fault is the model's own
        return None

    def _sure_judge(self, parts: list[Part], edits: list[Edit]) -> ByRemoval:
        return ByRemoval(
            self.sources, parts, lambda more: self.flatten(edits + more), self.is_flat, self.poll
        )

    def _clash_without(self, shrinker: Shrinker, items: frozenset[int]) -> Clash | None:
        found = shrinker.examine([part for part in shrinker.sure.parts if part.item not in items])
        if not items and found is not None:
            self.status = "satisfiable" if found is True else "unsatisfiable"
        return found if isinstance(found, Clash) else None

    def _find_clashes(self, shrinker: Shrinker, count: int) -> None:
        """Reiter's tree: any other minimal conflict lacks some item of each that is known."""
        pending, seen = deque([frozenset[int]()]), set[frozenset[int]]()
        while pending and (not count or len(self.clashes) < count):
            self.poll()
            left_out = pending.popleft()
            clash = next((one for one in self.clashes if left_out.isdisjoint(one.items)), None)
            if clash is None:
                clash = self._clash_without(shrinker, left_out)
                if clash is None:
                    continue
                self.clashes.append(clash)
                shrinker.shrink(clash)
            fresh = [
                wider for item in sorted(clash.items) if (wider := left_out | {item}) not in seen
            ]
            seen.update(fresh)
            pending += fresh

    def _find_repair(self, shrinker: Shrinker) -> None:
        """Drop the fewest items that meet every known conflict, until no conflict is left."""
        known = [clash.items for clash in self.clashes]
        while all(known):
            dropped = smallest_hitting_set(known, self.poll)
            found = shrinker.examine([p for p in shrinker.sure.parts if p.item not in dropped])
            if not isinstance(found, Clash):
                self.repair = dropped if found else None
                return
            shrinker.shrink(found, within_items=False)
            known.append(found.items)

    def _find_domains(self, number: int, clash: Clash, parts: list[Part]) -> None:
        """Those without which the conflict is not shown to stay."""
        self.domains[number] = needed = self._named_domains(clash)
        self.patience_end = time.monotonic() + DOMAIN_SECONDS
        widened: list[Declaration] = []
        for one in list(needed) if len(needed) <= MOST_DOMAINS else []:
            edits = [(other.domain, self._widest(other)) for other in [*widened, one]]
            with suppress(_ImpatienceError):
                self.poll()
                if self._sure_judge(parts, edits).check(clash.parts, DOMAIN_WORK).can_hold is False:
                    widened.append(one)
                    needed.remove(one)

    def _widest(self, declaration: Declaration) -> str:
        return "float" if re.search(r"\d\.\d", self.sources.text(declaration.domain)) else "int"

    def _named_domains(self, clash: Clash) -> list[Declaration]:
        sources = self.sources
        if not clash.parts:
            return list(sources.declarations)
        return sources.declarations_behind(
            sources.items[item].expression if piece is None else sources.pieces[piece].span
            for item, piece in {part[:2] for part in clash.parts}
        )

    # The answer

    def _conflict(self, number: int, clash: Clash) -> Conflict:
        sources, by_item = self.sources, dict[int, list[Part]]()
        for part in clash.parts:
            by_item.setdefault(part.item, []).append(part)
        domains = [
            Culprit(str(sources.paths[span.file]), sources.line(span), sources.text(span), name)
            for name, span, _ in self.domains.get(number, self._named_domains(clash))
        ]
        culprits = [self._culprit(item, parts) for item, parts in sorted(by_item.items())]
        return Conflict(culprits, domains, clash.is_minimal, clash.are_parts_minimal)

    def _culprit(self, item: int, parts: list[Part]) -> Culprit:
        sources, (whole, expression, name) = self.sources, self.sources.items[item]
        instances = []
        for _, piece, values in parts:
            if piece is not None and (span := sources.pieces[piece].span) != expression:
                indices = _indices(sources.pieces[piece].loop_variables, values)
                instances.append(Instance(sources.line(span), sources.text(span), indices))
        place = str(sources.paths[whole.file]), sources.line(whole)
        return Culprit(*place, sources.text(whole), name or None, instances)


def _indices(names: tuple[str, ...], values: str) -> dict[str, str]:
    """Of `i = 1, j = 2`, as FlatZinc has quoted it."""
    pattern = ", ".join(f"{re.escape(name)} = (.*)" for name in names)
    match = re.fullmatch(pattern, unquoted(values))
    return dict(zip(names, match.groups())) if match else {}

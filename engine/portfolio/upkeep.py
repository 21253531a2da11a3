"""The parts that do not search, but build and improve what the searches work on."""

from math import inf

from fzn_engine.portfolio.context import DELAY, Context
from fzn_engine.portfolio.part import Part
from fzn_engine.search.vivification import Vivifier

LARGE_WORK = 50_000_000  # an engine that takes so much to post waits for as much from the others
MANY_CLAUSES = 5000  # from so many learnt ones on, they are worth shortening


class Upkeep(Part):
    """If a turn ends early, it waits as if it had not."""

    patience = inf
    turn_work = 1_000_000
    used = 0

    def credit(self, work: int, gain: float) -> None:
        self.used = work

    @property
    def promise(self) -> float:
        return min(1.0, (self.used + 1) / self.turn_work) - 1


class Posting(Upkeep):
    """The main engine, a slice at a time."""

    key = name = "posting"

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is None

    @staticmethod
    def start_cost(context: Context) -> int:
        """The larger an engine, the less it is likely to do, and the more memory it takes."""
        work = context.posting_work
        wait = int(work * min(20, work / LARGE_WORK))
        if context.routing and not context.rejections:  # their own searches do better, at any size
            wait += int(min(1000, context.routes_size**2) * work)
        if not context.incumbent:  # where nothing else finds one, the engine is the only hope
            wait = min(wait, 2 * LARGE_WORK)
        return (work + wait) // DELAY  # until it is posted, all waits count from `-work`

    def turn(self) -> None:
        self.is_finished = self.context.posting.post(self.turn_work)
        if self.is_finished:
            self.context.post()


class Probing(Upkeep):
    """Of the two-valued variables. It finds more as the learnt clauses grow."""

    key = name = "probing"
    turn_work = 300_000

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is not None and context.settings.presolve == "on"

    def turn(self) -> None:
        self.context.post().prober.probe(self.turn_work)


class Vivifying(Upkeep):
    key = name = "vivification"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.vivifier = Vivifier(context.post().search)

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is not None and context.main.search.nogoods >= MANY_CLAUSES

    def turn(self) -> None:
        self.vivifier.run(self.turn_work)

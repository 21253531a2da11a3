"""`parallel=N` with simulated workers, who start at once, talk often and split early."""

import random
from collections import Counter, deque
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import simulation

from fzn_engine.portfolio import mates
from fzn_engine.solver.workers import team, tree, worker
from fzn_solve.run.workers import teams


@contextmanager
def simulated(seed=0, losses=0, most_engines=256, exchange=simulation.Simulation):
    """So many workers of each team die at random moments. It counts what the teams came to do."""
    draw, seen = random.Random(seed), Counter()

    def team_for(attempt, options):
        others = exchange(options.parallel, start_up=0, latency=draw.choice([2000, 50_000]))
        times = sorted(int(2 ** draw.uniform(15, 23)) for _ in range(losses))
        others.losses = deque((time, draw.randrange(1, options.parallel)) for time in times)
        engines = options.parallel if attempt.lists else most_engines
        others.team = team.Team(attempt, others, True, engines)
        return others.team

    def counted(name):
        method = getattr(tree.SharedTree, name)
        return lambda *arguments: seen.update([name]) or method(*arguments)

    with ExitStack() as patches:
        for owner, name, value in (
            (teams, "team_for", team_for),
            (team, "HEAD_START", 0),
            (worker, "REPORT_WORK", draw.choice([5000, 100_000])),
            (worker, "SPLIT_FAILURES", draw.choice([1, 10])),
            (mates, "OFFER_WORK", 0),
            (simulation, "LONGEST_TURN", 12_000_000),
            (tree.SharedTree, "split", counted("split")),
            (tree.SharedTree, "refute", counted("refute")),
        ):
            patches.enter_context(patch.object(owner, name, value))
        yield seen

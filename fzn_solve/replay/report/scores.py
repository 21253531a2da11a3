"""The MiniZinc Challenge's three scores, and the pairwise table of the OBS paper."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise, permutations

from fzn_solve.replay.record import Number, Record, is_same
from fzn_solve.replay.report.verdicts import flags


def is_solved(run: Record) -> bool:
    return run.status not in ("unknown", "error")


def time_used(run: Record) -> float:
    return min(run.seconds, run.limit) if run.is_closed else run.limit


def _qualities(mine: Record, theirs: Record, with_proofs: bool) -> list[tuple[bool, bool, Number]]:
    costs = [0 if run.objective is None else run.cost(run.objective) for run in (mine, theirs)]
    costs = [0, 0] if is_same(*costs) else costs
    pairs = zip((mine, theirs), costs)
    return [(is_solved(run), with_proofs and run.is_closed, -cost) for run, cost in pairs]


def points(mine: Record, theirs: Record, complete: bool) -> float:
    """What a run earns against one rival. Times count in whole seconds."""
    ours, other = _qualities(mine, theirs, complete)
    if not is_solved(mine) or ours != other:
        return float(is_solved(mine) and ours > other)
    own_time, their_time = int(time_used(mine)), int(time_used(theirs))
    if own_time + their_time == 0 or (not complete and mine.kind != "sat"):
        return 0.5
    return their_time / (own_time + their_time)


def areas(runs: list[Record]) -> list[float]:
    """Less is better. Until its first solution, a run counts as worse than anyone's first."""
    traces = [
        [(min(at, run.limit), run.cost(value)) for at, value in run.solutions if value is not None]
        for run in runs
    ]
    if not any(traces):
        return [time_used(run) for run in runs]
    best = min(trace[-1][1] for trace in traces if trace)
    spread = max(trace[0][1] for trace in traces if trace) - best + 1
    found = []
    for run, trace in zip(runs, traces):
        first = trace[0][0] if trace else run.limit
        steps = pairwise([*trace, (run.limit, 0)])
        areas = ((end - at) * (cost - best) / spread for (at, cost), (end, _) in steps)
        integral = first + sum(areas)
        found.append(first / 4 + time_used(run) / 4 + integral / 2)
    return found


@dataclass
class Standing:
    entrant: str
    complete: float = 0.0
    incomplete: float = 0.0
    area: float = 0.0
    closed: int = 0
    solved: int = 0
    failed: int = 0
    wrong: int = 0


class Tournament:
    """A contest is an instance with a seed. Only those that every entrant has run are scored."""

    def __init__(self, records: list[Record]) -> None:
        self.records = records
        self.flags = flags(records)
        standings = {run.entrant: Standing(run.entrant) for run in records}
        contests = defaultdict(list)
        for run in records:
            is_wrong = run.key in self.flags and self.flags[run.key].is_wrong
            standings[run.entrant].wrong += is_wrong
            standings[run.entrant].failed += run.status == "error"
            scored = replace(run, status="error", objective=None, solutions=[]) if is_wrong else run
            contests[run.instance, run.seed].append(scored)
        self.contests = [runs for runs in contests.values() if len(runs) == len(standings)]
        self.unfinished = len(contests) - len(self.contests)
        # For each ordered pair of entrants, how often the first beat the second.
        self.better_solution: Counter[tuple[str, str]] = Counter()
        self.faster_proof: Counter[tuple[str, str]] = Counter()
        for runs in self.contests:
            self._score(runs, standings)
        self.standings = sorted(standings.values(), key=lambda one: (-one.complete, one.area))

    def _score(self, runs: list[Record], standings: dict[str, Standing]) -> None:
        for run, area in zip(runs, areas(runs)):
            standings[run.entrant].area += area
            standings[run.entrant].closed += run.is_closed
            standings[run.entrant].solved += is_solved(run)
        for mine, theirs in permutations(runs, 2):
            standings[mine.entrant].complete += points(mine, theirs, True)
            standings[mine.entrant].incomplete += points(mine, theirs, False)
            pair = mine.entrant, theirs.entrant
            ours, other = _qualities(mine, theirs, False)
            if mine.solutions and ours > other:
                self.better_solution[pair] += 1
            if mine.is_closed and (not theirs.is_closed or mine.seconds < theirs.seconds):
                self.faster_proof[pair] += 1

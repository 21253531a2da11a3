"""A worker's leaf of the shared tree: its searches assume the path, and it proposes a split."""

from fzn_engine.arrays import Literal, View, doubles, grown
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.search.abandoning import abandoning
from fzn_engine.search.constants import REFUTED
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.search import Search
from fzn_engine.search.stepper import Listener

CANDIDATES = 12  # for a split
LOOKAHEAD_WORK = 2_000_000
FADING = 0.5  # of the activity, at a move to another leaf
KEPT = 0.7  # of the failures; what it has learnt nearby still counts


class Leaf(Listener):
    def __init__(self, search: Search, common_count: int, split_failures: int) -> None:
        self.search = search
        self.store = search.store
        self.common_count = common_count  # the variables that all workers have
        self.literals: list[Literal] = []
        self.cores: list[list[int]] = []  # as places in the path
        self.bound: int = -FOREVER  # of the cost, when the last split was chosen
        self.failures = 0
        self.split_failures = split_failures
        self.patience = split_failures  # the failures at which it next looks for a split
        # By variable: the conflicts that have met it, and the sum of the bounds that they used.
        self.activity = doubles(search.store.variable_count)
        self.pivots = doubles(search.store.variable_count)

    def move(self, literals: list[Literal]) -> None:
        self.literals = literals
        self.failures = int(self.failures * KEPT)
        self.patience = self.split_failures
        for variable in range(len(self.activity)):
            self.activity[variable] *= FADING
            self.pivots[variable] *= FADING
        self.store.work += len(self.activity)

    def run(self, policy: Policy, stop: StopCondition) -> int:
        """As `Search.run`. Once the leaf is refuted, it goes on in the smallest part around it."""
        search = self.search
        own = search.assumptions.to_list()
        search.assumptions.size = 0
        search.assumptions.extend(self.literals + own)
        search.path_length = len(self.literals)
        listeners = [*policy.listeners, self]
        outcome = search.run(Policy(policy.brancher, listeners, policy.aim, policy.trend), stop)
        search.path_length = search.analysis.path_levels = 0
        core = search.core.to_list()
        if outcome == REFUTED and set(core).issubset(self.literals):
            self.cores.append([self.literals.index(literal) for literal in core])
            search.engine.add_learnt_clause([self.store.negation(one) for one in core], 1)
            self.move(self.literals[: max(self.cores[len(self.cores) - 1])])
        return outcome

    def collect(self) -> list[list[int]]:
        cores, self.cores = self.cores, []
        return cores

    def on_conflict(self) -> None:
        store = self.store
        analysis = self.search.analysis
        self.failures += 1
        if store.variable_count > len(self.activity):
            self.activity = grown(self.activity, store.variable_count)
            self.pivots = grown(self.pivots, store.variable_count)
        store.work += analysis.involved.size
        for i in range(analysis.involved.size):
            view = store.event_view[analysis.involved.at[i]]
            needed = analysis.needed[analysis.involved.at[i]]
            self.activity[view >> 1] += 1
            self.pivots[view >> 1] += 1 - needed if view & 1 else needed

    # Splitting

    def split(self) -> Literal:
        """A literal that conflicts often meet, and both of whose sides propagate much; or NONE."""
        if self.failures < self.patience:
            return NONE
        self.patience = self.failures + self.failures // 4
        stepper = self.search.stepper
        stepper.listeners = []
        best: Literal = NONE
        with abandoning(stepper, self.store.work + LOOKAHEAD_WORK):
            if stepper.enter(self.literals):
                if stepper.objective != NONE:
                    self.bound = self.store.min(stepper.objective)
                best = self._best_of(self._candidates())
            stepper.undo(0)
        return best

    def _candidates(self) -> list[Literal]:
        store = self.store
        objective = self.search.stepper.objective >> 1
        ranked = []
        store.spend(store.variable_count)
        for variable in range(min(len(self.activity), store.variable_count)):
            x: View = 2 * variable
            is_free: bool = not store.is_fixed(x) and variable != objective
            if is_free and self.activity[variable] >= 1 and store.owner(x) < self.common_count:
                ranked.append((-self.activity[variable], x))
        store.spend(50 * len(ranked))
        return [self._literal(one[1]) for one in sorted(ranked)[:CANDIDATES]]

    def _literal(self, x: View) -> Literal:
        store = self.store
        pivot: int = round(self.pivots[x >> 1] / self.activity[x >> 1])
        return self.search.preferences.side(x, min(max(pivot, store.min(x) + 1), store.max(x)))

    def _best_of(self, candidates: list[Literal]) -> Literal:
        best: Literal = NONE
        best_score = 0.0
        literal: Literal
        for literal in candidates:
            score = self._reach(literal) * self._reach(self.store.negation(literal))
            if score > best_score:
                best, best_score = literal, score
        return best

    def _reach(self, literal: Literal) -> float:
        """The activity of all that it propagates. 0 if it fails, since that is no split."""
        store = self.store
        stepper = self.search.stepper
        level, first = store.level, store.event_count
        reach = 0.0
        if stepper.decide(literal, 0):
            for event in range(first, store.event_count):
                variable = store.event_view[event] >> 1
                if variable < len(self.activity):
                    reach += self.activity[variable]
        stepper.undo(level)
        return reach

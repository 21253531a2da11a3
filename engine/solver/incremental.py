"""One engine for many queries, which keeps what it learns from each for the next.

Its presolve keeps every solution. A query's assumptions, limits and cutoff are literals that each
run decides first, so every clause that is learnt holds in the model itself.
"""

from collections.abc import Callable

from fzn_engine.arrays import Literal
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.search.settings import Settings
from fzn_engine.solver.attempt import Attempt, new_posting
from fzn_engine.solver.figures import together
from fzn_engine.solver.presolved import Presolved
from fzn_engine.solver.query import Choice, Limit, Query


class Incremental:
    """It can assume only its `handles`. On a model with reals it has no goal."""

    def __init__(
        self,
        presolved: Presolved,
        handles: set[Variable],
        settings: Settings,
        warn: Callable[[str], None],
    ) -> None:
        self.presolved, self.handles, self.settings, self.warn = presolved, handles, settings, warn
        self.model = model = presolved.model
        model.goals *= model.reals is None
        model.plan.handles += [0, *sorted(handles), *(goal.variable for goal in model.goals)]
        presolved.reduce_reals(error=0.0)
        presolved.reduce(settings)
        self.posting = new_posting(presolved.model, settings, presolved.poll)
        self.attempts: dict[tuple[int | None, bool], Attempt] = {}  # by goal, and by listing
        self.selectors: dict[Choice, Literal] = {}

    def ask(self, query: Query) -> Attempt:
        """A list must be the last query: its conditions become facts."""
        key = query.goal if self.model.goals else None, query.listing
        if key not in self.attempts:
            self.attempts[key] = Attempt(
                self.presolved, self.posting, self.settings, self.warn, *key
            )
        context = self.attempts[key].context
        search = context.post().search
        context.posted_at = context.store.work  # a part is started only for a query that is hard
        literals = list(map(self.posting.variables.literal, query.assumptions))
        literals += map(self._literal_of, query.choices)
        if query.listing:
            for literal in literals:
                search.engine.require(literal)
        else:
            search.ask(literals)
        return self.attempts[key]

    def _literal_of(self, choice: Choice) -> Literal:
        if len(choice) == 1:
            return self._bound(choice[0])
        if choice not in self.selectors:
            engine = self.posting.engine
            self.selectors[choice] = selector = engine.new_literal()
            engine.add_clause([engine.store.negation(selector), *map(self._bound, choice)])
        return self.selectors[choice]

    def _bound(self, limit: Limit) -> Literal:
        goal = self.model.goals[limit.goal]
        cost = self.posting.variables.view(goal.variable) ^ (goal.sign < 0)
        return self.posting.engine.store.at_most(cost, int(limit.cost) - limit.is_strict)

    def core(self, query: Query, attempt: Attempt) -> tuple[Condition, ...]:
        """After a proof."""
        if query.listing:
            return query.assumptions
        search = attempt.context.post().search
        blamed = set(search.core.to_list()) if search.is_answered else set()
        # As they were asked. One that has been fixed at the root since would now be another word.
        asked = list(zip(search.conditions.to_list(), query.assumptions))
        by_literal = dict(reversed(asked))
        return tuple(by_literal[x] for x in reversed(by_literal) if x in blamed)

    def statistics(self) -> dict[str, int]:
        parts = (attempt.statistics() for attempt in self.attempts.values())
        return together(parts, shared=("propagations", "work"))

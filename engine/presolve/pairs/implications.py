"""Probe the Booleans through the clauses, for equivalences and for what cliques can grow by."""

from fzn_engine.arrays import ints
from fzn_engine.incidence import Incidence
from fzn_engine.model.constants import ALWAYS, AT_MOST_ONE, CLAUSE, NEVER, NONE, PARITY
from fzn_engine.model.plan import Condition
from fzn_engine.presolve.workspace import Pass, Workspace
from fzn_engine.stack import Stack


class Implications(Pass):
    """The engine probes with all its propagators, but can no longer merge or rewrite anything."""

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.uses = Incidence(space.model.variable_count)
        self.stamp = 0
        self.true_at = ints(2 * space.model.variable_count)  # by condition: the probe's stamp
        self.trail = Stack()
        self.is_tied = ints(space.model.variable_count)

    def run(self) -> None:
        model = self.model
        count = model.constraint_count
        self._list_uses()
        self.space.start_trial()
        for constraint in range(count):
            if model.is_plain(constraint, AT_MOST_ONE) and self.space.is_paying():
                self._grow_clique(constraint)
        for x in range(model.variable_count):
            is_boolean = model.is_binary(x) and self.uses.length(x) > 1 and not self.is_tied[x]
            if is_boolean and self.space.is_paying():
                self._try_both(x)

    def _list_uses(self) -> None:
        scope = self.space.scope
        self.space.count_uses()
        for x in range(self.model.variable_count):
            self.uses.start[x + 2] = self.space.use_count[x]
        self.uses.allot()
        for constraint in range(self.model.constraint_count):
            if self.model.is_live.at[constraint]:
                self.model.list_variables(constraint, scope)
                self.space.spend(2 + scope.size)
                for i in range(scope.size):
                    self.uses.place(scope.at[i], constraint, 0)

    def _try_both(self, x: int) -> None:
        if not self._probe(2 * x):
            self.space.require(2 * x + 1)
            return
        first = self.stamp
        if self.trail.size == 1:
            return
        if not self._probe(2 * x + 1):
            self.space.require(2 * x)
            return
        for i in range(1, self.trail.size):
            other: Condition = self.trail.at[i]
            if self.true_at[other ^ 1] == first and not self.is_tied[other >> 1]:
                self.is_tied[other >> 1] = True
                self.model.add_condition(2 * x)
                self.model.add_condition(other)
                tie = self.model.close(PARITY, ALWAYS, NEVER)
                self.model.derive(tie, self.uses.item[self.uses.start[x]])
                self.space.changes += 1

    def _grow_clique(self, clique: int) -> None:
        """Add one condition that every member makes false."""
        model = self.model
        candidates: list[Condition] = []
        for i in range(model.start.at[clique], model.end.at[clique]):
            if not self._probe(model.condition(i)):
                return
            if i == model.start.at[clique]:
                candidates = self.trail.to_list()
            candidates = [other for other in candidates if self.true_at[other] == self.stamp]
            self.space.spend(5 * len(candidates))
        members = [model.operand.at[i] for i in range(model.start.at[clique], model.end.at[clique])]
        for other in candidates:
            if other >> 1 not in members:
                for i in range(model.start.at[clique], model.end.at[clique]):
                    model.add_condition(model.condition(i))
                model.add_condition(other ^ 1)
                model.replace_terms(clique)
                self.space.changes += 1
                return

    # Unit propagation

    def _probe(self, condition: Condition) -> bool:
        """Leave what follows on the trail. False on a conflict."""
        self.stamp += 1
        self.trail.size = 0
        done: int = 0
        consistent = self._set(condition)
        while consistent and done < self.trail.size:
            x = self.trail.at[done] >> 1
            done += 1
            for i in range(self.uses.start[x], self.uses.start[x + 1]):
                consistent = consistent and self._visit(self.uses.item[i])
        return consistent

    def _is_true(self, condition: Condition) -> bool:
        return self.true_at[condition] == self.stamp or self.space.settled(condition) == ALWAYS

    def _set(self, condition: Condition) -> bool:
        if self._is_true(condition ^ 1):
            return False
        if not self._is_true(condition):
            self.true_at[condition] = self.stamp
            self.trail.push(condition)
        return True

    def _visit(self, constraint: int) -> bool:
        model = self.model
        kind = model.kind.at[constraint]
        self.space.spend(2)
        if kind != CLAUSE and kind != AT_MOST_ONE:
            return True
        true: int = NONE
        free: int = NONE
        free_count: int = 0
        self.space.spend(2 * model.length(constraint))
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            if self._is_true(model.condition(i)):
                true = i
            elif not self._is_true(model.condition(i) ^ 1):
                free = i
                free_count += 1
        if kind == AT_MOST_ONE:
            return true == NONE or self._deny_all_but(constraint, true)
        if true != NONE:
            return self._set(model.unless.at[constraint] ^ 1)
        if self._is_true(model.unless.at[constraint]) and not self._deny_all_but(constraint, NONE):
            return False
        if free_count == 0:
            return self._set(model.when.at[constraint] ^ 1)
        if free_count == 1 and self._is_true(model.when.at[constraint]):
            return self._set(model.condition(free))
        return True

    def _deny_all_but(self, constraint: int, term: int) -> bool:
        for i in range(self.model.start.at[constraint], self.model.end.at[constraint]):
            if i != term and not self._set(self.model.condition(i) ^ 1):
                return False
        return True

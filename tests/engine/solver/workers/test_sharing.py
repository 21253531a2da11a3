"""What one engine knows after it has heard another's news."""

from helpers import declare, translate

from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.solver.workers.sharing import Sharing
from fzn_engine.stack import Stack
from fzn_solve.run.options import Options


class Copy:
    def __init__(self, **domains):
        loaded = translate(declare(**domains) + "solve satisfy;", presolve="off")
        problem = loaded.problem
        self.variables = problem.variables
        self.engine, self.store = problem.engine, problem.engine.store
        main = EngineSearch(loaded.posting, Options())
        self.search, self.sharing = main.search, Sharing(main)

    def learn(self, *literals):
        clause = Stack()
        clause.extend(list(literals))
        self.search.export(clause, 2)

    def tell(self, other):
        other.sharing.take_news(self.sharing.collect())

    def refutes(self, *literals):
        stepper = self.search.stepper
        assert self.search.settle()
        holds = all(
            self.store.is_true(literal)
            or (not self.store.is_false(literal) and stepper.decide(literal, 0))
            for literal in literals
        )
        stepper.undo(0)
        return not holds


def pair(**domains):
    return Copy(**domains), Copy(**domains)


def test_clauses_are_shared_within_a_budget_and_the_shortest_first():
    sender, receiver = pair(**{f"b{i}": "bool" for i in range(51)})
    unused, clauses = iter(sender.variables), {}
    for size in (20, 3, 12, 2, 5, 9):
        clauses[size] = [sender.store.literal(next(unused), 1) for _ in range(size)]
        sender.learn(*clauses[size])
    sender.store.work += 10_000
    sender.tell(receiver)
    heard = [
        size
        for size, clause in clauses.items()
        if receiver.refutes(*map(receiver.store.negation, clause))
    ]
    assert sorted(heard) == [2, 3, 5]


def test_an_equality_keeps_its_meaning_where_its_boolean_has_another_number():
    sender, receiver = pair(x="0..99", y="0..99")
    x, y = sender.variables
    decoys = [receiver.store.equals(y, 10), receiver.store.equals(x, 20)]
    sender.learn(sender.store.negation(sender.store.equals(x, 50)), sender.store.equals(y, 60))
    sender.tell(receiver)
    store = receiver.store
    assert receiver.refutes(store.equals(x, 50), store.negation(store.equals(y, 60)))
    assert not receiver.refutes(store.equals(x, 50), store.equals(y, 60))
    assert not receiver.refutes(decoys[0], store.negation(decoys[1]))


def test_no_clause_is_shared_on_a_variable_that_came_after_posting():
    sender = Copy(b="bool")
    late = [sender.store.literal(sender.engine.new_variable(0, 9), 5) for _ in range(2)]
    sender.learn(sender.store.literal(sender.variables[0], 1), late[0])
    sender.engine.require(late[1])
    sender.store.work += 10_000
    assert not sender.sharing.collect()


def test_bounds_and_holes_of_the_root_are_told_once_and_not_told_back():
    sender, receiver = pair(x="0..9", y=f"0..{10**15}")
    x, y = sender.variables
    sender.engine.restrict(x, 2, 7)
    sender.engine.require(sender.store.negation(sender.store.equals(x, 4)))
    sender.engine.restrict(y, 10**14, 10**14 + 5)
    sender.tell(receiver)
    assert receiver.search.settle()
    assert receiver.store.domain(x) == [2, 3, 5, 6, 7]
    assert (receiver.store.min(y), receiver.store.max(y)) == (10**14, 10**14 + 5)
    assert not sender.sharing.collect()
    assert not receiver.sharing.collect()

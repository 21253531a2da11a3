"""Listing each assignment of the output variables once."""

from fzn_engine.arrays import Literal, View, flags, longs_of
from fzn_engine.core.constants import FOREVER, NO_ORIGIN, NONE, VIEW_MASK
from fzn_engine.core.engine import Engine
from fzn_engine.search.stepper import Stepper
from fzn_engine.stack import Stack


def most_blocked() -> int:
    """How many assignments get a clause."""
    return 500


class Enumeration:
    """With learning, a clause blocks each of the first assignments, which leaves the search free.

    Clauses for all would slow it ever more. So the later ones are listed along a *path* of literals
    on the outputs, which each run assumes: all that branches off before it has been listed.

    Without learning, the tree itself rules out repeats while only outputs are branched on. Once
    another variable has come first, assignments are remembered and repeats are dropped.
    """

    def __init__(self, stepper: Stepper, outputs: list[View], path: Stack) -> None:
        engine: Engine = stepper.engine
        self.engine = engine
        self.stepper = stepper
        self.store = engine.store
        self.because = engine.because
        self.outputs = longs_of(outputs)
        self.is_output = flags(engine.store.variable_count)
        for x in outputs:
            self.is_output[x >> 1] = True
        self.fixed_count: int = engine.store.new_cells(1, 0)  # the first outputs, known fixed
        self.most_blocked: int = most_blocked()
        self.path = path
        self.is_turned = Stack()  # beside the path: the literal's opposite has been searched
        self.is_part = False  # the path starts with literals whose opposites others list
        self.is_part_listed = False
        self.may_repeat = False
        self.seen: set[tuple[int, ...]] = set()

    def _is_determined(self, x: View) -> bool:
        """Whether the outputs' values say what the value of `x` is."""
        if x >> 1 < len(self.is_output) and self.is_output[x >> 1]:
            return True
        return bool(self.is_output[self.store.owner(x)])

    def note_decision(self, x: View) -> None:
        if self.may_repeat or self._is_determined(x):
            return
        for i in range(self.store.cells.at[self.fixed_count], len(self.outputs)):
            if not self.store.is_fixed(self.outputs[i]):
                self.may_repeat = True
                return
        self.store.set_cell(self.fixed_count, len(self.outputs))

    def is_new(self) -> bool:
        if not self.may_repeat:
            return True
        assignment = tuple([self.store.min(self.outputs[i]) for i in range(len(self.outputs))])
        known = len(self.seen)
        self.seen.add(assignment)
        return len(self.seen) > known

    def last_level(self) -> int:
        """The level on which the last output was fixed."""
        event: int = NONE
        for i in range(len(self.outputs)):
            x = self.outputs[i]
            event = max(event, self.store.last_event[x], self.store.last_event[x ^ 1])
        return 0 if event == NONE else self.store.event_level[event]

    def write_assignment(self) -> None:
        """Write premises that hold exactly when the outputs have their present values."""
        store = self.store
        last_level = self.last_level()
        for level in range(last_level):
            if not self._is_determined(store.event_view[store.level_events.at[level]]):
                for i in range(len(self.outputs)):
                    self.because.equal(self.outputs[i], store.min(self.outputs[i]))
                return
        for level in range(last_level):
            event = store.level_events.at[level]
            self.because.at_least(store.event_view[event], store.event_new[event])

    def block_premises(self) -> None:
        """Add the clause that the written premises are never again all true."""
        strongest: dict[View, int] = {}
        for i in range(self.because.count):
            view = self.because.views[i]
            bound = self.because.values[i]
            strongest[view] = max(bound, strongest.get(view, bound))
        # The literals that were falsified last are the first to come free, so they are watched.
        facts = [(self.store.event_of(x, value), x, value) for x, value in strongest.items()]
        facts.sort(reverse=True)
        if len(facts) > 1:
            clause = Stack()
            clause.extend([self.store.at_most(fact[1], fact[2] - 1) for fact in facts])
            self.engine.clauses.add(clause, NO_ORIGIN)

    # The path

    def extend_path(self) -> int:
        """At a solution, go on until the path fixes every output. Return its length."""
        last_level = self.last_level()
        for level in range(self._levels_on_path(self.path.size), last_level):
            literal = self.stepper.decisions.at[level]
            if not self._is_determined(literal & VIEW_MASK):
                self._fix_outputs_from(level)
                break
            self._follow(literal)
        return self.path.size

    def _fix_outputs_from(self, level: int) -> None:
        """Reach the same outputs by deciding on them alone."""
        store = self.store
        values = [store.min(self.outputs[i]) for i in range(len(self.outputs))]
        # A solution that has been given must get into the path, whatever that costs.
        deadline = self.engine.deadline
        self.engine.deadline = FOREVER
        self.stepper.backtrack(level)
        for i in range(len(values)):
            x = self.outputs[i]
            for literal in (store.at_most(x, values[i]), store.literal(x, values[i])):
                if not store.is_true(literal):
                    self._follow(literal)
                    self.stepper.decide(literal, x)
        self.engine.deadline = deadline

    def _follow(self, literal: Literal) -> None:
        self.path.push(literal)
        self.is_turned.push(False)

    def turn(self, length: int) -> bool:
        """Take the last branch not yet searched, within a length of the path. False if none is."""
        while length and self.is_turned.at[length - 1]:
            length -= 1
        if not length:
            return False
        length -= 1
        literal = self.store.negation(self.path.at[length])
        # A bound replaces a weaker one before it, or a wide domain would make the path as long.
        while length and self.is_turned.at[length - 1]:
            if (self.path.at[length - 1] ^ literal) & VIEW_MASK:
                break
            length -= 1
        self.stepper.backtrack(self._levels_on_path(length))
        self.path.size = self.is_turned.size = length
        self.path.push(literal)
        self.is_turned.push(True)
        return True

    def confine(self, path: list[Literal], is_listed: bool) -> None:
        self.is_part, self.is_part_listed = True, is_listed
        self.path.size = self.is_turned.size = 0
        self.path.extend(path)
        self.is_turned.extend([True] * len(path))

    def give_away(self) -> int:
        """At the root: the place of a literal whose opposite it will not list, or NONE."""
        if all(self.is_turned.to_list()):
            self._halve_an_output()
        for i in range(self.path.size):
            if not self.is_turned.at[i]:
                self.is_turned.at[i] = True
                return i
        return NONE

    def _halve_an_output(self) -> None:
        store = self.store
        self.stepper.listeners = []
        holds = self.stepper.enter(self.path.to_list())
        for i in range(len(self.outputs) if holds else 0):
            x = self.outputs[i]
            if not store.is_fixed(x):
                self._follow(store.at_most(x, store.min(x) + (store.max(x) - store.min(x)) // 2))
                break
        self.stepper.undo(0)

    def _levels_on_path(self, length: int) -> int:
        """A literal that was true already has no level."""
        decisions = self.stepper.decisions
        level: int = 0
        for i in range(length):
            if level < decisions.size and decisions.at[level] == self.path.at[i]:
                level += 1
        self.store.spend(length)
        return level

"""Models too large for brute force, which are built around one hidden solution."""

from helpers import possible_values
from random_models import Draft, text_of

from fzn_parser import parse_text
from fzn_solve.checker import satisfies
from fzn_solve.translate.predicates import integer_predicates

HEAVY = [name for name in integer_predicates() if name.startswith(("fz", "int_lin", "array_"))]


class Planted(Draft):
    """Keeps only constraints that the hidden values satisfy. A name ends in its place there."""

    def __init__(self, seed):
        super().__init__(seed)
        self.names["float"] = []
        self.hidden = []
        self.costs = []  # terms that pull against the constraints

    def value(self, x):
        return self.hidden[int(x[1:])] if isinstance(x, str) else x

    def total(self, terms):
        return sum(weight * self.value(x) for weight, x in terms)

    def new(self, domain, value):
        kind = type(value).__name__
        name = f"{kind[0]}{len(self.declarations)}"
        self.declarations.append(f"var {domain}: {name} :: output_var;")
        self.names[kind].append(name)
        self.hidden.append(value)
        return name

    def between(self, low, high, value=None):
        return self.new(f"{low}..{high}", self.number(low, high) if value is None else value)

    def flag(self, value=None):
        return self.new("bool", self.chance(0.5) if value is None else value)

    def post(self, predicate, *arguments):
        self.constraints.append(f"constraint {predicate}({text_of(list(arguments))[1:-1]});")

    def row(self, relation, terms, side, *condition):
        self.post(
            relation, [weight for weight, _ in terms], [x for _, x in terms], side, *condition
        )

    def at_most(self, terms, slack=0):
        self.row("int_lin_le", terms, self.total(terms) + slack)

    def sum_of(self, terms):
        total = self.new("int", self.total(terms))
        self.row("int_lin_eq", [*terms, (-1, total)], 0)
        self.constraints[-1] = f"{self.constraints[-1][:-1]} :: defines_var({total});"
        return total

    def counted(self, flag):
        number = self.between(0, 1, int(self.value(flag)))
        self.post("bool2int", flag, number)
        return number

    def plant(self, predicate):
        """Try random arguments, old and new, until the constraint holds."""
        count, names = len(self.declarations), {kind: [*xs] for kind, xs in self.names.items()}
        for _ in range(30):
            self.room = self.random.choice([1, 1, 30, 1000])
            self.add(predicate)
            fresh = parse_text("".join(self.declarations[count:]) + "solve satisfy;").variables
            values = self.hidden + [self.random.choice(possible_values(x)) for x in fresh]
            lines = [*self.declarations, self.constraints[-1], "solve satisfy;"]
            if satisfies(parse_text("\n".join(lines)).constraints[0], values):
                self.hidden = values
                return
            del self.declarations[count:], self.constraints[-1]
            self.names = {kind: [*xs] for kind, xs in names.items()}

    def plant_any(self, count):
        for _ in range(count):
            self.plant(self.random.choice(self.random.choice([HEAVY, integer_predicates()])))


def planted_model(seed):
    """Forty constraints of any kind. Return the draft, its text and the hidden cost."""
    draft = Planted(seed)
    for _ in range(25):
        draft.between(0, 5)
    for _ in range(10):
        draft.flag()
    draft.plant_any(40)
    cost = draft.sum_of([(draft.number(-9, 9), x) for x in draft.names["int"]])
    return draft, draft.text(f"solve minimize {cost};"), draft.value(cost)

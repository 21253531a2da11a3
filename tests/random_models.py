"""Random small constraints for every predicate, with holes, negatives, constants and repeats."""

import random

from fzn_solve.translate.predicates import COMPARISONS, CONSTRAINTS, RELATIONS, WITH_RESULT


def braces(values):
    return "{" + ",".join(map(str, sorted(values))) + "}"


def text_of(argument):
    if isinstance(argument, list):
        return "[" + ",".join(map(text_of, argument)) + "]"
    return str(argument).lower() if isinstance(argument, bool) else str(argument)


class Draft:
    """A model under construction, which stays small enough for brute force."""

    def __init__(self, seed, room=1500, plain=False):
        self.random = random.Random(seed)
        self.room = room  # how many times larger the space of assignments may still get
        self.plain = plain  # no variable is used twice, and no domain has holes
        self.names = {"int": [], "bool": [], "set": []}
        self.declarations = []
        self.constraints = []

    def number(self, low=-3, high=4):
        return self.random.randint(low, high)

    def numbers(self, count, low=-3, high=4):
        return [self.number(low, high) for _ in range(count)]

    def length(self, most=4):
        return self.random.choice([0, 1, *range(2, most + 1), *range(2, most + 1), most])

    def some(self, low=-2, high=4):
        return braces(v for v in range(low, high + 1) if self.random.random() < 0.5)

    def _variable(self, kind, type_text, size, constant):
        luck = self.random.random()
        old = [] if self.plain else self.names[kind]
        if old and (luck < 0.1 or (size > self.room and luck < 0.7)):
            return self.random.choice(old)
        if luck > 0.92 or size > self.room:
            return constant
        self.room /= size
        name = f"{kind[0]}{len(self.declarations)}"
        self.names[kind].append(name)
        self.declarations.append(f"var {type_text}: {name} :: output_var;")
        return name

    def int(self, low=-3, high=4, most=6):
        size = self.number(1, min(most, high - low + 1)) if self.random.random() < 0.3 else min(most, high - low + 1)
        size = max(2, min(size, int(self.room))) if size > 2 else size
        start = self.number(low, high - size + 1)
        values = range(start, start + size)
        if not self.plain and self.random.random() < 0.4:
            values = self.random.sample(range(low, high + 1), size)
        return self._variable("int", braces(values), size, self.number(low, high))

    def ints(self, count, low=-3, high=4, most=4):
        return [self.int(low, high, most) for _ in range(count)]

    def bool(self):
        return self._variable("bool", "bool", 2, self.random.random() < 0.5)

    def bools(self, count):
        return [self.bool() for _ in range(count)]

    def set(self):
        universe = self.random.sample(range(-1, 4), self.number(0, 3))
        return self._variable("set", f"set of {braces(universe)}", 2 ** len(universe), self.some(-1, 3))

    def _by_signature(self, signature):
        makers = {
            "int": self.number,
            "bool": lambda: self.random.random() < 0.5,
            "set": self.some,
            "var int": self.int,
            "var bool": self.bool,
            "var 0..1": self.bool,
            "var set": self.set,
        }
        lengths = {}
        arguments = []
        for part in signature.removesuffix(", strength").split(", "):
            kind, bracket, letter = part.partition("[")
            if bracket:
                length = self.length() if letter == "]" else lengths.setdefault(letter, self.length())
                make = (lambda: self.int(most=4)) if kind == "var int" else makers[kind]
                arguments.append([make() for _ in range(length)])
            else:
                arguments.append(makers[kind]())
        return arguments

    def add(self, case):
        """A case is a predicate's name, and perhaps ` :: ` and an annotation."""
        predicate, separator, annotation = case.partition(" :: ")
        name = predicate.removesuffix("_reif").removesuffix("_imp")
        result = [self.bool()] if name != predicate else []
        if name in WITH_RESULT and not result and self.random.random() < 0.7:
            result = [self.bool()]
        row = CONSTRAINTS.get(name) or RELATIONS.get(name) or COMPARISONS[name]
        arguments = ARGUMENTS[name](self) if name in ARGUMENTS else self._by_signature(row[0])
        listed = text_of(arguments + result)[1:-1]
        self.constraints.append(f"constraint {predicate}({listed}){separator}{annotation};")
        return self

    def text(self, solve="solve satisfy;"):
        return "\n".join([*self.declarations, *self.constraints, solve])


def _knapsack(d):
    n = d.length()
    low = -1 if d.random.random() < 0.1 else 0
    totals = [d.int(0, 9, 6), d.int(0, 12, 8)]
    return [d.numbers(n, low, 5), d.numbers(n, low, 6), d.ints(n, low, 2, 2), *totals]


# For predicates whose signature alone would seldom give a constraint with solutions.
ARGUMENTS = {
    "int_times": lambda d: [d.int(-4, 4), d.int(-4, 4), d.int(-9, 12, 16)],
    "int_div": lambda d: [d.int(-9, 9, 12), d.int(-4, 4), d.int(-4, 4)],
    "int_mod": lambda d: [d.int(-9, 9, 12), d.int(-4, 4), d.int(-4, 4)],
    "int_pow": lambda d: [d.int(-3, 4), d.int(-2, 4), d.int(-9, 17, 20)],
    "int_pow_fixed": lambda d: [d.int(-4, 5, 8), d.number(-2, 5), d.int(-30, 33, 50)],
    "array_int_element": lambda d: [d.int(0, 8, 8), d.numbers(d.length(8)), d.int()],
    "array_var_int_element": lambda d: [d.int(0, 5), d.ints(d.length(), 0, 4, 3), d.int(0, 4)],
    "fzn_all_different_int": lambda d: [d.ints(d.length(5), -1, 4)],
    "fzn_knapsack": _knapsack,
}

"""Random small constraints for every predicate, with holes, negatives, constants and repeats."""

import random
import re

from fzn_engine.search.settings import HEURISTICS, VALUES
from fzn_solve.translate.predicates import (
    COMPARISONS,
    CONSTRAINTS,
    RELATIONS,
    WITH_RESULT,
    integer_predicates,
)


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

    def chance(self, probability):
        return self.random.random() < probability

    def numbers(self, count, low=-3, high=4):
        return [self.number(low, high) for _ in range(count)]

    def length(self, most=4):
        return self.random.choice([0, 1, *range(2, most + 1), *range(2, most + 1), most])

    def some(self, low=-2, high=4):
        return braces(v for v in range(low, high + 1) if self.chance(0.5))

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
        size = (
            self.number(1, min(most, high - low + 1))
            if self.chance(0.3)
            else min(most, high - low + 1)
        )
        size = max(2, min(size, int(self.room))) if size > 2 else size
        start = self.number(low, high - size + 1)
        values = range(start, start + size)
        if not self.plain and self.chance(0.4):
            values = self.random.sample(range(low, high + 1), size)
        return self._variable("int", braces(values), size, self.number(low, high))

    def ints(self, count, low=-3, high=4, most=4):
        return [self.int(low, high, most) for _ in range(count)]

    def bool(self):
        return self._variable("bool", "bool", 2, self.chance(0.5))

    def bools(self, count):
        return [self.bool() for _ in range(count)]

    def set(self):
        universe = self.random.sample(range(-1, 4), self.number(0, 3))
        return self._variable(
            "set", f"set of {braces(universe)}", 2 ** len(universe), self.some(-1, 3)
        )

    def _by_signature(self, signature):
        makers = {
            "int": self.number,
            "bool": lambda: self.chance(0.5),
            "set": self.some,
            "var int": self.int,
            "var bool": self.bool,
            "var 0..1": self.bool,
            "var set": self.set,
        }
        lengths = {}
        arguments = []
        for part in signature.split(", "):
            kind, bracket, letter = part.partition("[")
            if bracket:
                length = (
                    self.length() if letter == "]" else lengths.setdefault(letter, self.length())
                )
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
        if name in WITH_RESULT and not result and self.chance(0.7):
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
    low = -1 if d.chance(0.1) else 0
    totals = [d.int(0, 9, 6), d.int(0, 12, 8)]
    return [d.numbers(n, low, 5), d.numbers(n, low, 6), d.ints(n, low, 2, 2), *totals]


def _sizes(d, count, low=0, high=3):
    """Mostly constants, which leaves room for more tasks."""
    return [
        d.int(low, high, 2) if d.chance(0.25) else d.number(low or int(d.chance(0.9)), high)
        for _ in range(count)
    ]


def _tasks(d, horizon=7):
    n = d.length(5)
    present = [d.bool() if d.chance(0.25) else True for _ in range(n)]
    durations = _sizes(d, n)
    return [present, d.ints(n, -1, horizon, 5), durations]


def _cumulative(d):
    capacity = d.int(2, 5, 2) if d.chance(0.4) else d.number(0, 5)
    n = d.length(5)
    demands, durations = _sizes(d, n), _sizes(d, n, high=4)
    present = [d.bool() if d.chance(0.25) else True for _ in range(n)]
    return [present, d.ints(n, -1, 5, 5), durations, demands, capacity]


def _boxes(d):
    n = d.length()
    low = -1 if d.chance(0.1) else 0
    sizes = [_sizes(d, n, low, 2), _sizes(d, n, low, 2)]
    return [d.ints(n, 0, 3, 3), d.ints(n, -1, 2, 3), *sizes]


def _successors(d):
    n, first = d.length(5), d.number()
    return [d.ints(n, first, first + n - d.chance(0.8), 5), first]


def _inverse(d):
    n, f_first, g_first = d.length(3), d.number(), d.number()
    f = d.ints(n, g_first, g_first + n, 4)
    return [f, f_first, d.ints(n + d.chance(0.1), f_first, f_first + n, 4), g_first]


def _table(d):
    n = d.length()
    return [d.ints(n, -1, 2), d.numbers(n * d.random.choice([0, 1, 4, 12, 30, 150]), -1, 2)]


def _regular(d):
    states, first, width = d.number(1, 4), d.number(0, 1), d.number(1, 3)
    symbols = f"{first}..{first + width - 1}"
    transitions = d.numbers(states * width, 0, states)
    return [d.ints(d.length(5), 0, 3), states, symbols, transitions, 1, d.some(1, states)]


def _mdd(d):
    n = d.number(1, 4)
    levels = [1] + [level for level in range(2, n + 1) for _ in range(d.number(1, 3))]
    depth = [n + 1, *levels]
    nodes = range(len(depth))
    edges = [(a, b) for a in nodes for b in nodes if depth[b] == depth[a] + 1 and d.chance(0.8)]
    labels = [d.some(0, 3) for _ in edges]
    return [d.ints(n, 0, 3), levels, [a for a, _ in edges], labels, [b for _, b in edges]]


def _count(d):
    return [d.ints(d.length(), 0, 3, 3), d.int(0, 3, 3), d.int(-1, 3, 4)]


def _cardinality(d):
    n = d.length(3)
    counts = d.ints(n, 0, 3, 3)
    return [d.ints(d.length(), 0, 3, 3), d.numbers(n, 0, 3), counts, d.chance(0.5)]


def _cardinality_low_up(d):
    n = d.length(3)
    limits = [d.numbers(n, -1, 1), d.numbers(n, 0, 3)]
    return [d.ints(d.length(5), 0, 3), d.numbers(n, 0, 3), *limits, d.chance(0.5)]


def _items(d, first=0):
    n = d.length()
    return [d.ints(n, first - 1, first + 2, 3), d.numbers(n, 0, 3)]


def _bins(d, limits):
    first = d.number()
    return [limits, first, *_items(d, first)]


def _arg(d):
    first = d.number()
    return [d.ints(d.length(), -1, 3), first, d.int(first - 1, first + 4)]


def _cost_regular(d):
    states, symbols = d.number(1, 3), d.number(1, 4)
    moves = [d.number(d.chance(0.7), states) for _ in range(states * symbols)]
    automaton = [states, symbols, moves, d.numbers(len(moves)), d.number(1, states), d.some(0, 4)]
    return [d.ints(d.length(), 1, 4), *automaton, d.int(-6, 9, 12)]


def _graph(d, most_arcs):
    """A count of nodes, and arcs that are often sure."""
    count, arcs = d.number(1, 5), d.length(most_arcs)
    literals = [d.chance(0.2) or d.bool() for _ in range(arcs)]
    return count, d.numbers(arcs, 1, count), d.numbers(arcs, 1, count), literals


def _reach(d, with_roots):
    count, *arcs = _graph(d, 6)
    roots = [d.chance(0.5) and d.bool() for _ in range(count)]
    return [*arcs, *[roots] * with_roots, [d.chance(0.3) or d.bool() for _ in range(count)]]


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
    "fzn_alldifferent_except": lambda d: [d.ints(d.length(5), -1, 3), d.some(-1, 1)],
    "fzn_cumulative": lambda d: _cumulative(d)[1:],
    "fzs_cumulative_opt": _cumulative,
    "fzs_disjunctive": _tasks,
    "fzs_disjunctive_strict": _tasks,
    "fzn_diffn": _boxes,
    "fzn_diffn_nonstrict": _boxes,
    "fzs_circuit": _successors,
    "fzs_subcircuit": _successors,
    "fzs_reach": lambda d: _reach(d, True),
    "fzs_connected": lambda d: _reach(d, False),
    "fzs_acyclic": lambda d: list(_graph(d, 10)),
    "fzs_inverse": _inverse,
    "fzs_table": _table,
    "fzs_regular": _regular,
    "fzs_cost_regular": _cost_regular,
    "fzs_mdd": _mdd,
    "fzn_count_eq": _count,
    "fzn_count_neq": _count,
    "fzs_at_most": lambda d: [*_count(d), d.number(0, 1)],
    "fzs_at_least": lambda d: [*_count(d), d.number(0, 1)],
    "fzs_cardinality": _cardinality,
    "fzs_cardinality_low_up": _cardinality_low_up,
    "fzn_nvalue": lambda d: [d.int(0, 4), d.ints(d.length(5), -1, 3, 3)],
    "fzn_bin_packing": lambda d: [d.number(0, 5), *_items(d)],
    "fzs_bin_packing_capa": lambda d: _bins(d, d.numbers(d.length(3), 0, 5)),
    "fzs_bin_packing_load": lambda d: _bins(d, d.ints(d.length(3), 0, 4)),
    "fzs_lex": lambda d: [*(d.ints(d.length(), 0, d.number(1, 2)) for _ in "xy"), d.chance(0.5)],
    "fzs_value_precede_chain": lambda d: [d.numbers(d.length(3), 0, 3), d.ints(d.length(5), 0, 3)],
    "fzn_seq_precede_chain_int": lambda d: [d.ints(d.length(5), -1, 4)],
    "fzs_arg_max": _arg,
    "fzs_arg_min": _arg,
}


def _row(d, names, old_rows):
    """Often an earlier sum again, scaled or in another order."""
    if old_rows and d.chance(0.35):
        factor = d.random.choice([1, 1, -1, 2, -3])
        terms = [(factor * weight, x) for weight, x in d.random.choice(old_rows)]
        d.random.shuffle(terms)
    else:
        weights = d.random.choice([[1, -1], [1, -1, 2], [1, -1, 2, -2, 3, 7, -9], [2, 4, -6, 1]])
        terms = [(d.random.choice(weights), x) for x in d.random.choices(names, k=d.number(1, 4))]
    old_rows.append(terms)
    name = d.random.choice(["le", "le", "eq", "eq", "ne"]) + d.random.choice(
        ["", "", "_reif", "_imp"]
    )
    arguments = [*map(list, zip(*terms)), d.number(-3, 6), *([d.bool()] if "_" in name else [])]
    d.constraints.append(f"constraint int_lin_{name}({text_of(arguments)[1:-1]});")


def presolvable(d):
    """Rows and clauses that share few variables, with some other constraints, and few outputs."""
    names, old_rows = d.ints(d.number(2, 4), -2, 4) + d.ints(d.number(0, 2), 0, 1), []
    d.bools(2)
    for _ in range(d.number(1, 4)):
        luck = d.random.random()
        if luck < 0.55:
            _row(d, names, old_rows)
        elif luck < 0.65 and d.names["bool"]:
            d.constraints.append(
                f"constraint bool2int({text_of(d.bool())},{d.random.choice(names)});"
            )
        else:
            d.add(d.random.choice(SIMPLE if luck < 0.9 else list(CONSTRAINTS)))
    for k, line in enumerate(d.constraints):
        if d.chance(0.3) and (inside := re.findall(r"\b[ib]\d+", line)):
            d.constraints[k] = f"{line[:-1]} :: defines_var({d.random.choice(inside)});"
    d.declarations = [
        line.replace(" :: output_var", "") if d.chance(0.5) else line for line in d.declarations
    ]
    return d


SIMPLE = [
    *("bool_clause", "bool_clause_reif", "bool_not", "bool_xor", "bool_eq", "array_bool_and"),
    *("bool_le", "set_in", "set_in_reif", "int_max", "int_min", "int_abs", "int_times"),
    *("array_int_element", "array_var_int_element", "int_le_reif", "int_eq_reif", "int_div"),
]


def small_model(seed):
    """A few constraints of any kind, with some variables left unprinted."""
    draft = Draft(seed, room=3000)
    goal = draft.int(-3, 6, 8)
    for _ in range(draft.number(1, 3)):
        draft.add(draft.random.choice(integer_predicates()))
    draft.declarations[1:] = [
        line.replace(" :: output_var", "") if draft.chance(0.3) else line
        for line in draft.declarations[1:]
    ]
    names = draft.random.sample(draft.names["int"], min(2, len(draft.names["int"])))
    return draft, goal, f"solve :: int_search([{','.join(names)}],first_fail,indomain_max,complete)"


def random_settings(draw, optimising):
    options = {"heuristic": draw.choice(HEURISTICS), "random_seed": draw.randrange(1000)}
    options |= {name: draw.choice(vs) for name, vs in CHOICES.items() if draw.random() < 0.35}
    if not optimising and options.get("value") in ("least-delta", "best-bound"):
        del options["value"]
    return options


CHOICES = {
    "value": VALUES,
    "scope": ["phases", "all"],
    "branching": ["binary", "d-way", "split"],
    "filtering": ["fc", "bt"],
    "lookback": ["cbj", "none"],
    "last_conflict": [1, 3],
    "restarts": ["none", "constant", "linear", "luby", "geometric"],
    "restart_first": [1, 2],
    "restart_growth": [1, 2],
    "presolve": ["off"],
    "warm_up": [0, 3],
    "obs_weights": [(1, 1), (0, -1)],
    "obs_alpha": [0, 1],
    "obs_delta": ["count"],
    "obs_failures": ["bounds", "nothing"],
    "ibs_init": ["none"],
    "ibs_split": [0, 1],
    "ibs_node_impacts": [True],
    "ibs_blend": [8],
    "ibs_risk": [-1, 2],
    "abs_decay": [0.01],
    "abs_values": ["min"],
}

"""Random MiniZinc calls of each global that mznlib overrides."""

import random
import re
from itertools import pairwise


class Sketch:
    """A MiniZinc model under construction, whose arrays all start at one index."""

    def __init__(self, seed, first, margin=0):
        self.random = random.Random(seed)
        self.first = first
        self.margin = margin  # how far values may stray outside a global's range
        self.domains = {}  # each variable's values, as they are printed
        self.lines = ['include "globals.mzn";']
        self.numbers = []  # the names of the integer variables

    def number(self, low, high):
        return self.random.randint(low, high)

    def span(self, count):
        return f"{self.first}..{self.first + count - 1}"

    def array(self, items):
        return f"array1d({self.span(len(items))},[{','.join(map(str, items))}])"

    def declare(self, kind, values):
        name = f"v{len(self.lines)}"
        self.domains[name] = list(map(str, values))
        self.lines.append(f"var {kind}: {name};")
        return name

    def var(self, low, high):
        self.numbers.append(self.declare(f"{low}..{high}", range(low, high + 1)))
        return self.numbers[-1]

    def vars(self, count, low, high):
        return self.array([self.var(low - self.margin, high + self.margin) for _ in range(count)])

    def bools(self, count):
        return self.array([self.declare("bool", ["false", "true"]) for _ in range(count)])

    def optional(self, count, high):
        values = ["<>", *range(high + 1)]
        return self.array([self.declare(f"opt 0..{high}", values) for _ in range(count)])

    def places(self, count, among):
        return self.vars(count, self.first, self.first + among - 1)

    def constants(self, count, low, high):
        return self.array([self.number(low, high) for _ in range(count)])

    def sizes(self, count, low=0):
        """One variable, among constants."""
        return self.array([self.var(low, low + 1)] + [self.number(1, 2) for _ in range(count - 1)])

    def distinct(self, count, low, high):
        return self.array(self.random.sample(range(low, high + 1), count))

    def matrix(self, rows, columns, choices):
        cells = [
            self.random.choice(choices) for _ in range(rows.stop - rows.start) for _ in columns
        ]
        ranges = ",".join(f"{r.start}..{r.stop - 1}" for r in (rows, columns))
        return f"array2d({ranges},[{','.join(map(str, cells))}])"

    def table(self, rows, width, choices):
        return self.matrix(range(1, rows + 1), range(self.first, self.first + width), choices)


def _mdd(s, name):
    labels = ",".join(str(set(s.random.sample(range(4), 2))) for _ in range(2))
    inner = "{0,1},{2,3}" if name == "mdd" else "{0,1},{1,3}"
    return f"{name}({s.vars(2, 0, 3)},3,[1,2,2],4,[1,1,2,3],[{inner},{labels}],[2,3,0,0])"


def for_standard_library(model):
    """Its `mdd` takes a level for an index, and so has no solution unless the array starts at 1."""
    return re.sub(r"(mdd\w*)\(array1d\(.*?,", r"\1(array1d(1..2,", model)


def _lex(name, make):
    return lambda s: f"{name}({make(s, 3)},{make(s, s.number(2, 3))})"


def _count(name):
    return lambda s: f"{name}({s.vars(3, 0, 2)},{s.var(1, 2)},{s.var(0, 3)})"


def _boxes(name):
    return lambda s: (
        f"{name}({s.vars(3, 0, 2)},{s.vars(3, 0, 1)},{s.sizes(3)},{s.constants(3, 1, 2)})"
    )


def _cardinality(name):
    return lambda s: f"{name}({s.vars(4, 0, 3)},{s.distinct(2, 0, 3)},{s.vars(2, 0, 3)})"


def _low_up(name):
    limits = lambda s: f"{s.constants(2, 0, 1)},{s.constants(2, 2, 3)}"  # noqa: E731
    return lambda s: f"{name}({s.vars(4, 0, 3)},{s.distinct(2, 0, 3)},{limits(s)})"


def _automaton(s, symbols):
    return s.matrix(range(1, 4), symbols, [0, 1, 2, 3, 1, 2, 3])


CALLS = {
    "alldifferent": lambda s: f"alldifferent({s.vars(4, 0, s.number(3, 4))})",
    "alldifferent_except_0": lambda s: f"alldifferent_except_0({s.vars(4, 0, 3)})",
    "alldifferent_except": lambda s: (
        f"alldifferent_except({s.vars(4, 0, 3)},{{1,{s.number(2, 3)}}})"
    ),
    "knapsack": lambda s: (
        f"knapsack({s.constants(3, 0, 4)},{s.constants(3, 0, 4)},{s.vars(3, 0, 2)},"
        f"{s.var(0, 7)},{s.var(0, 20)})"
    ),
    "cumulative": lambda s: (
        f"cumulative({s.vars(3, 0, 3)},{s.sizes(3)},{s.sizes(3)},{s.var(2, 3)})"
    ),
    "cumulative_opt": lambda s: (
        f"cumulative({s.optional(3, 2)},{s.sizes(3)},{s.constants(3, 1, 2)},{s.var(2, 3)})"
    ),
    "disjunctive": lambda s: f"disjunctive({s.vars(4, 0, 5)},{s.sizes(4)})",
    "disjunctive_strict": lambda s: f"disjunctive_strict({s.vars(4, 0, 5)},{s.sizes(4)})",
    "disjunctive_opt": lambda s: f"disjunctive({s.optional(3, 3)},{s.sizes(3)})",
    "disjunctive_strict_opt": lambda s: f"disjunctive_strict({s.optional(3, 3)},{s.sizes(3)})",
    **{name: _boxes(name) for name in ("diffn", "diffn_nonstrict")},
    "circuit": lambda s: f"circuit({s.places(5, 5)})",
    "subcircuit": lambda s: f"subcircuit({s.places(4, 4)})",
    "inverse": lambda s: (
        f"inverse({s.vars(3, 1, 3)},[{','.join(s.var(s.first, s.first + 2) for _ in 'abc')}])"
    ),
    "table": lambda s: f"table({s.vars(3, 0, 2)},{s.table(12, 3, range(4))})",
    "table_bool": lambda s: f"table({s.bools(3)},{s.table(4, 3, ['true', 'false'])})",
    "regular": lambda s: f"regular({s.vars(4, 1, 3)},3,3,{_automaton(s, range(1, 4))},1,{{1,3}})",
    "regular_set": lambda s: (
        f"regular({s.vars(4, 2, 4)},3,2..4,{_automaton(s, range(2, 5))},1,{{1,3}})"
    ),
    **{name: lambda s, name=name: _mdd(s, name) for name in ("mdd", "mdd_nondet")},
    **{name: _cardinality(name) for name in ("global_cardinality", "global_cardinality_closed")},
    **{
        name: _low_up(name)
        for name in ("global_cardinality_low_up", "global_cardinality_low_up_closed")
    },
    **{f"count_{end}": _count(f"count_{end}") for end in ("eq", "neq", "leq", "lt", "geq", "gt")},
    "nvalue": lambda s: f"nvalue({s.var(0, 3)},{s.vars(4, 0, 3)})",
    "bin_packing": lambda s: f"bin_packing(5,{s.vars(4, -1, 1)},{s.constants(4, 0, 3)})",
    "bin_packing_capa": lambda s: (
        f"bin_packing_capa({s.constants(3, 3, 5)},{s.places(4, 3)},{s.constants(4, 0, 3)})"
    ),
    "bin_packing_load": lambda s: (
        f"bin_packing_load({s.vars(3, 0, 5)},{s.places(4, 3)},{s.constants(4, 0, 3)})"
    ),
    **{name: _lex(name, lambda s, n: s.vars(n, 0, 2)) for name in ("lex_less", "lex_lesseq")},
    **{f"{name}_bool": _lex(name, Sketch.bools) for name in ("lex_less", "lex_lesseq")},
    "value_precede": lambda s: (
        f"value_precede({s.number(0, 1)},{s.number(2, 3)},{s.vars(4, 0, 3)})"
    ),
    "value_precede_chain": lambda s: (
        f"value_precede_chain({s.distinct(3, 0, 3)},{s.vars(4, 0, 3)})"
    ),
    "seq_precede_chain": lambda s: f"seq_precede_chain({s.vars(4, 0, 3)})",
    **{
        name: lambda s, name=name: f"{s.var(-4, 4)} = {name}({s.vars(3, 0, 2)})"
        for name in ("arg_max", "arg_min", "max", "min")
    },
    **{
        f"{name}_bool": lambda s, name=name: f"{s.var(-4, 4)} = {name}({s.bools(3)})"
        for name in ("arg_max", "arg_min")
    },
    **{
        name: lambda s, name=name: f"{name}({s.vars(3, 0, 2)},{s.var(-4, 4)})"
        for name in ("maximum_arg", "minimum_arg")
    },
    **{
        f"{name}_bool": lambda s, name=name: f"{name}({s.bools(3)},{s.var(-4, 4)})"
        for name in ("maximum_arg", "minimum_arg")
    },
    "element_2d": lambda s: (
        f"{s.var(0, 2)} = {s.table(3, 3, range(4))}[{s.var(0, 3)},{s.var(-3, 3)}]"
    ),
}


def _on_graph(name, ends=0, sized=False, weighted=False, with_nodes=True):
    """Loops and parallel edges turn up. The forms that are given the sizes count from 1."""

    def call(s):
        s.first = 1 if sized else s.first
        nodes = range(s.first, s.first + 4)
        pairs = [
            *pairwise(s.random.sample(nodes, 4)),
            *(s.random.choices(nodes, k=2) for _ in "abc"),
        ]
        words = ["4,6"] * sized + [s.array(side) for side in zip(*pairs)]
        words += [s.constants(6, -2, 5)] * weighted
        words += [s.var(nodes[0] - s.margin, nodes[-1]) for _ in range(ends)]
        if with_nodes:
            flags = [s.declare("bool", ["false", "true"]) for _ in nodes]
            words.append(s.array([flags[0], s.random.choice(["true", flags[1]]), *flags[2:]]))
        words.append(s.bools(6))
        words += [s.var(-3, 12)] if weighted else []
        return f"{name}({','.join(words)})"

    return call


def _spanning(name, durations):
    def call(s):
        whole = s.declare("opt 0..3", ["<>", *range(4)]) if s.first else s.var(0, 3)
        return f"{name}({whole},{s.var(-1, 4)},{s.optional(3, 2)},{durations(s, 3)})"

    return call


_ENDS = {"reachable": 1, "dreachable": 1, "tree": 1, "dtree": 1, "path": 2, "dpath": 2}

# MiniZinc has no reified form of these.
ROOT_CALLS = {
    **{name: _spanning(name, Sketch.sizes) for name in ("span", "alternative")},
    "alternative_fixed": _spanning("alternative", lambda s, count: s.constants(count, 0, 3)),
    "cost_regular": lambda s: (
        f"cost_regular({s.vars(4, 1, 3)},3,3,{_automaton(s, range(1, 4))},1,{{1,3}},"
        f"{s.matrix(range(1, 4), range(1, 4), range(-2, 4))},{s.var(-3, 8)})"
    ),
    **{name: _on_graph(name) for name in ("connected", "dconnected", "dag")},
    **{name: _on_graph(name, ends) for name, ends in _ENDS.items()},
    **{f"{name}_sized": _on_graph(name, ends, sized=True) for name, ends in _ENDS.items()},
    **{
        name: _on_graph(name, ends, sized=True, weighted=True, with_nodes="spanning" not in name)
        for name, ends in [
            *[("steiner", 0), ("dsteiner", 1), ("bounded_path", 2), ("bounded_dpath", 2)],
            *[("weighted_spanning_tree", 0), ("d_weighted_spanning_tree", 1)],
        ]
    },
}

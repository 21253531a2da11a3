"""The options of the search. Each is declared here once, for the command, the API and MiniZinc."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

PAPER_HEURISTICS = ("obs", "abs", "ibs", "dom-wdeg", "abs-o", "ibs-o", "wdeg-o")
HEURISTICS = (
    *("auto", "annotation", "vsids", "lexico", "random", "dom", "max-dom", "deg", "ddeg"),
    *("dom-ddeg", "brelaz", "wdeg", "dom-wdeg", "abs", "ibs", "obs", "abs-o", "ibs-o", "wdeg-o"),
)
VALUES = (
    *("min", "max", "random", "min-conflicts", "max-conflicts"),
    *("best", "least-delta", "best-bound"),
)
NEIGHBOURHOODS = (
    *("random", "stretches", "values", "graph", "objective"),
    *("routes", "orders", "rins", "rens", "crossover"),
)
AUTO_PARTS = (
    *("annotation", "saved", "cheap", "hybrids", "neighbourhoods", "stride", "cores", "bounds"),
    *("targets", "vivification", "local", "second", "folding", "construction", "deltas"),
    "schedules",
    *("routes", "shared-tree", "pool"),
    *(f"lns-{kind}" for kind in NEIGHBOURHOODS),
)
PRESOLVE_PARTS = ("probing", "cliques", "machines", "knapsacks", "parities", "symmetry")
MECHANISMS = (*AUTO_PARTS, "lp", *PRESOLVE_PARTS)


class OptionError(ValueError):
    """An option has a bad value."""


class Kind(NamedTuple):
    """The values that an option takes."""

    metavar: str  # empty for a switch
    expected: str
    parse: Callable[[str], Any]
    accepts: Callable[[Any], bool]
    minizinc: str  # its type in a solver configuration


def one_of(*names: str) -> Kind:
    words = ", ".join(names)
    metavar = "|".join(names) if len(words) < 40 else "NAME"
    minizinc = ":".join(["opt", *names])
    return Kind(metavar, f"one of {words}", str, lambda name: name in names, minizinc)


def whole(least: float = -math.inf, metavar: str = "N") -> Kind:
    expected = f"a whole number from {least}" if least > -math.inf else "a whole number"
    return Kind(metavar, expected, int, lambda n: type(n) is int and n >= least, "int")


def _is_real(value: object) -> bool:
    return isinstance(value, int | float) and abs(value) < 1e100


def real(expected: str = "a number", fits: Callable[[float], bool] = lambda _: True) -> Kind:
    return Kind("X", expected, float, lambda x: _is_real(x) and fits(x), "float")


SWITCH = Kind("", "True or False", bool, lambda value: isinstance(value, bool), "bool")
FRACTION = real("a number above 0, up to 1", lambda x: 0 < x <= 1)
SMALL = real("a number from 1e-10 to 0.1", lambda x: 1e-10 <= x <= 0.1)
PAIR = Kind(
    "A,B",
    "two numbers with a comma between them",
    lambda text: tuple(map(float, text.split(","))),
    lambda pair: isinstance(pair, tuple | list) and len(pair) == 2 and all(map(_is_real, pair)),
    "string",
)
SOME_MECHANISMS = Kind(
    "NAME",
    f"some of {', '.join(MECHANISMS)}, with commas between",
    lambda text: tuple(filter(None, text.split(","))),
    lambda names: isinstance(names, tuple | list) and all(name in MECHANISMS for name in names),
    "string",
)


class Option(NamedTuple):
    kind: Kind
    help: str
    short: str = ""  # MiniZinc's standard flag, if it is one
    alias: str = ""  # its name in Gecode and Chuffed


def option(default: Any, kind: Kind, help: str, short: str = "", alias: str = "") -> Any:
    return field(default=default, metadata={"option": Option(kind, help, short, alias)})


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A default of None means that the heuristic or the model decides."""

    free_search: bool = option(
        False, SWITCH, "search as the solver sees fit: --heuristic auto", "-f"
    )
    random_seed: int = option(
        0, whole(metavar="SEED"), "one seed gives one search on one core", "-r"
    )

    heuristic: str | None = option(
        None,
        one_of(*HEURISTICS),
        "how to choose variables (default: annotation; auto with -f, or if the model has none)",
    )
    scope: str = option(
        "annotated",
        one_of("annotated", "phases", "all"),
        "choose among the annotation's variables, within each of its phases, or among all",
    )
    value: str | None = option(
        None, one_of(*VALUES), "the value to try first (default: the heuristic's own)"
    )
    branching: str | None = option(
        None,
        one_of("binary", "d-way", "split"),
        "x = v then x != v, one branch a value, or halves (default: binary, or as annotated)",
    )
    filtering: str = option(
        "mac",
        one_of("mac", "fc", "bt"),
        "run a constraint always, when one of its variables is left, or when none is",
    )
    lookback: str = option(
        "learn",
        one_of("learn", "cbj", "none"),
        "on failure: learn a clause, jump back without one, or undo the last decision",
    )
    last_conflict: int = option(
        0, whole(0, "K"), "branch first on up to K variables of failed decisions"
    )
    warm_up: int | None = option(
        None,
        whole(0),
        "random dives before the search "
        "(default: 1000 when obs, abs, ibs, dom-wdeg or a hybrid optimises)",
    )
    presolve: str = option("on", one_of("on", "off"), "simplify the model before the search")
    without: tuple[str, ...] = option(
        (), SOME_MECHANISMS, "switch off parts of auto or of presolve, to measure them"
    )

    restarts: str | None = option(
        None,
        one_of("none", "constant", "linear", "luby", "geometric"),
        "the schedule (default: as annotated; for a named heuristic, restarts only with learning)",
        alias="restart",
    )
    restart_first: int | None = option(
        None,
        whole(1),
        "failures before the first restart (default: 3 a variable; 100 for vsids)",
        alias="restart_scale",
    )
    restart_growth: float = option(
        1.1,
        real("a number from 1", lambda x: x >= 1),
        "of a geometric schedule; Refalo's is 1.414",
        alias="restart_base",
    )

    obs_weights: tuple[float, float] = option(
        (-1.0, 0.0), PAIR, "weights on the moves of the optimistic bound and of the other"
    )
    obs_gamma: float = option(0.5, FRACTION, "the weight of the latest delta in a score")
    obs_alpha: float = option(
        0.5,
        real("a number from 0 to 1", lambda x: 0 <= x <= 1),
        "the classic half's share of a hybrid",
    )
    obs_delta: str = option(
        "size", one_of("size", "count"), "measure how far a bound moved, or count that it did"
    )
    obs_failures: str = option(
        "bounds", one_of("bounds", "nothing"), "what a failed decision records"
    )

    ibs_init: str = option(
        "probe", one_of("probe", "none"), "try the values at the root first, or do not"
    )
    ibs_split: int | None = option(
        None, whole(0, "S"), "probe a domain halved S times (default: value by value)"
    )
    ibs_node_impacts: bool = option(False, SWITCH, "break ties by trying the values at the node")
    ibs_blend: int = option(
        0, whole(0, "K"), "give a new impact the weight 1/K; 0 keeps the plain mean"
    )
    ibs_risk: float = option(0.0, real(), "the weight of the impacts' standard deviation")

    abs_decay: float = option(
        0.999, FRACTION, "what is left of a free variable's activity after a node"
    )
    abs_confidence: float = option(
        0.2,
        real("a number above 0", lambda x: x > 0),
        "dive until each 95% interval is within this part of its mean",
    )
    abs_values: str = option(
        "activity", one_of("activity", "min"), "try the least active value, or the least"
    )
    float_tolerance: float = option(
        1e-6, SMALL, "how far a constraint may be off, as a part of its largest continuous term"
    )
    float_gap: float = option(
        1e-6, SMALL, "how far an optimum may be off, as a part of how far it can vary"
    )

    def __post_init__(self) -> None:
        for item in fields(self):
            value, kind = getattr(self, item.name), item.metadata["option"].kind
            if not (value is None and item.default is None) and not kind.accepts(value):
                raise OptionError(f"{flag_of(item.name)} is {value!r}; expected {kind.expected}")

    def is_set(self, name: str) -> bool:
        """Whether an option differs from its default."""
        value, default = getattr(self, name), getattr(type(self), name)
        return bool((tuple(value) if isinstance(value, list) else value) != default)

    def chosen_heuristic(self, is_annotated: bool) -> str:
        if self.heuristic or self.free_search:
            return self.heuristic or "auto"
        # Options that shape a search apply to the annotation, even to an empty one.
        is_shaped = self.value or self.branching or self.last_conflict
        return "annotation" if is_annotated else "lexico" if is_shaped else "auto"

"""The parts of `auto`, and each one's share of the work: alone, and for each of several workers."""

from fzn_engine.portfolio.bounds import BoundProbing
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.cores import CoreGuided
from fzn_engine.portfolio.dives import PlainDives
from fzn_engine.portfolio.improvement import Improvement
from fzn_engine.portfolio.linear.part import LinearSearch
from fzn_engine.portfolio.local.construction import Construction
from fzn_engine.portfolio.local.recolouring import Colouring
from fzn_engine.portfolio.local.schedules import Scheduling
from fzn_engine.portfolio.local.search import LocalSearch
from fzn_engine.portfolio.part import Part
from fzn_engine.portfolio.routes.fleet_bound import FleetBound
from fzn_engine.portfolio.routes.searches import RouteSearches
from fzn_engine.portfolio.routes.tour_bound import TourBound
from fzn_engine.portfolio.second.iterated import IteratedSearch
from fzn_engine.portfolio.trees import (
    Annotated,
    CheapTree,
    Hybrids,
    OrderTree,
    SavedTree,
    VsidsTree,
)
from fzn_engine.portfolio.upkeep import Posting, Probing, Vivifying

# Those that start together take their first turns in this order.
PARTS: list[type[Part]] = [
    *(
        RouteSearches,
        Construction,
        Scheduling,
        TourBound,
        FleetBound,
        Posting,
        Annotated,
        PlainDives,
        LinearSearch,
        VsidsTree,
        SavedTree,
    ),
    *(Probing, CoreGuided, CheapTree, BoundProbing, Improvement, Colouring),
    *(LocalSearch, IteratedSearch, Vivifying, Hybrids, OrderTree),
]

AS_ASKED = "as asked"  # the role of a worker that follows the annotation, or a named heuristic
NO_ENGINE = "no engine"  # that of one for which there is too little memory
SHAPES = dict(schedules=20, routes=20)  # on a large shape, no other part is worth its work

# Every role with an engine has `vsids`, to which it falls back where its own parts do not apply.
ROLES = {
    "alone": dict(
        annotation=22, vsids=28, saved=22, cheap=10, hybrids=4, lp=28, cores=10, bounds=3,
        probing=2, vivification=5, neighbourhoods=25, second=30, local=15, construction=8,
        schedules=80, routes=80,
    ),
    "proving": dict(
        annotation=40, vsids=35, saved=35, lp=45, probing=2, vivification=8,
        second=15, neighbourhoods=20, **SHAPES,
    ),
    "improving": dict(
        vsids=25, cheap=18, hybrids=6, lp=4, cores=22, bounds=6, neighbourhoods=40, second=60,
        local=25, construction=15, schedules=150, routes=150,
    ),
    "clauses": dict(vsids=45, saved=45, probing=2, vivification=8, **SHAPES),
    "branching": dict(vsids=45, saved=45, annotation=5, lp=10, vivification=5, **SHAPES),
    "linear": dict(lp=90, vsids=5, annotation=10, **SHAPES),
    "bounding": dict(cores=50, bounds=25, vsids=5, cheap=15, vivification=5, **SHAPES),
    "iterating": dict(second=90, neighbourhoods=15, vsids=3, local=10, schedules=40, routes=40),
    "local": dict(local=90, construction=30, schedules=150, routes=150, second=20, vsids=3),
    "guided": dict(annotation=60, hybrids=20, cheap=30, vsids=3, vivification=5, **SHAPES),
    NO_ENGINE: dict(local=90, construction=30, schedules=150, routes=150),
    "real lp": dict(lp=70, vsids=15, annotation=5, neighbourhoods=10, vivification=1),
    "real clauses": dict(
        lp=10, vsids=30, saved=20, annotation=10, neighbourhoods=30, vivification=3
    ),
}  # fmt: skip
# The workers take the first roles, and then the later ones over and over, with other seeds.
FIRST_ROLES = (
    *("proving", "improving", "branching", "branching", "branching", "linear", "branching"),
    *("bounding", "branching", "iterating", "branching", "guided", *["branching"] * 3, "local"),
)
LATER_ROLES = (*["branching"] * 3, "iterating", *["branching"] * 3, "clauses")
IN_TREE = ("proving", "improving", "branching")  # their trees keep to a leaf of the shared one
OWN_WAY = ("iterating", "local", NO_ENGINE)  # they are slow to take the best solution


def role_of(context: Context, place: int, count: int) -> str:
    """Of the worker in some place, where so many have an engine."""
    settings = context.settings
    is_steered = settings.chosen_heuristic(context.model.plan.has_phases) != "auto"
    if settings.lookback != "learn" or (is_steered and (context.lists_solutions or not place)):
        return AS_ASKED
    if place >= count:
        return NO_ENGINE
    place, count = place - is_steered, count - is_steered
    if context.model.is_continuous:
        return ("real lp", "real clauses")[place % 2]
    if count == 1 or context.lists_solutions:
        return "alone"
    later = place - len(FIRST_ROLES)
    return FIRST_ROLES[place] if later < 0 else LATER_ROLES[later % len(LATER_ROLES)]


def shares_of(role: str) -> dict[type[Part], float]:
    shares = ROLES[role]
    if role != NO_ENGINE:
        shares = shares | {"posting": sum(shares.values())}
    return {part: shares[part.key] for part in PARTS if part.key in shares}

"""The parts of `auto`, and each one's share of the work: alone, and for each of several workers."""

from fzn_engine.portfolio.bounds import BoundProbing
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

# Every role has `vsids`, to which it falls back where its own parts do not apply or are off.
ROLES = {
    "alone": dict(
        annotation=22, vsids=28, saved=22, cheap=10, hybrids=4, lp=28, cores=10, bounds=3,
        probing=2, vivification=5, neighbourhoods=25, second=30, local=15, construction=8,
        schedules=80, routes=80,
    ),
    "proving": dict(
        annotation=15, vsids=35, saved=35, cheap=5, lp=30, bounds=5, probing=2, vivification=8
    ),
    "improving": dict(
        annotation=10, vsids=4, cheap=8, hybrids=4, lp=5, cores=15, neighbourhoods=15, second=70,
        local=30, construction=15, schedules=150, routes=150,
    ),
    "clauses": dict(vsids=45, saved=45, probing=2, vivification=8),
    "linear": dict(lp=90, vsids=5, annotation=10),
    "bounding": dict(cores=50, bounds=25, vsids=5, cheap=15, vivification=5),
    "iterating": dict(second=90, neighbourhoods=15, vsids=3, local=10, schedules=40, routes=40),
    "local": dict(local=90, construction=30, schedules=150, routes=150, second=20, vsids=3),
    "guided": dict(annotation=60, hybrids=20, cheap=30, vsids=3, vivification=5),
    "real lp": dict(lp=70, vsids=15, annotation=5, neighbourhoods=10, vivification=1),
    "real clauses": dict(
        lp=10, vsids=30, saved=20, annotation=10, neighbourhoods=30, vivification=3
    ),
}  # fmt: skip


def shares_of(worker: int, count: int, is_continuous: bool) -> dict[type[Part], float]:
    """Workers take the roles in turn, and those of one role differ by their seeds."""
    team = ["clauses", "improving", "linear", "bounding", "iterating", "guided", "local"]
    roles = {1: ["alone"], 2: ["proving", "improving"]}.get(count, [*team, "iterating"])
    roles = ["real lp", "real clauses"] if is_continuous else roles
    shares = ROLES[roles[worker % len(roles)]]
    shares = shares | {"posting": sum(shares.values())}
    return {part: shares[part.key] for part in PARTS if part.key in shares}


def shares_before_workers(is_continuous: bool) -> dict[type[Part], float]:
    """Once the engine is due, it is posted in a hurry: the other cores are waiting for it."""
    shares = shares_of(0, 1, is_continuous)
    return shares | {Posting: 20 * shares[Posting]}

"""Options that have no effect on a run. The first release took them, so they only get a warning."""

from collections.abc import Iterator
from dataclasses import fields

from fzn_engine.search.problem import Problem
from fzn_engine.search.settings import PRESOLVE_PARTS, flag_of
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options


def idle_options(options: Options, heuristic: str, loaded: Loaded) -> Iterator[str]:
    problem, request = loaded.problem, loaded.request
    if options.optimal_limit is not None and (request.is_front or not request.goals):
        yield "-a-o and -n-o have no effect without an objective or a hierarchy of goals"
    if options.front_page and not request.is_front:
        yield "--front-page has no effect without the annotation `pareto`"
    if options.restart and heuristic != "annotation" and not request.is_on_restart:
        yield f"--restart has no effect with {heuristic}: it stands for an annotation"
    for name in options.without:
        if reason := _why_idle(name, options, heuristic, problem):
            yield f"--without {name} has no effect {reason}"
    for name, reason in _unread(options, heuristic, problem):
        if options.is_set(name):
            yield f"{flag_of(name)} has no effect {reason}"


def _why_idle(part: str, options: Options, heuristic: str, problem: Problem) -> str:
    """Why a mechanism would not run anyway, or nothing."""
    learns = options.lookback == "learn"
    if part in PRESOLVE_PARTS:
        if options.presolve == "off":
            return "with --presolve off"
        if part == "probing":
            return "" if learns else f"with --lookback {options.lookback}"
        return "" if options.filtering == "mac" else f"with --filtering {options.filtering}"
    if part == "stride" and problem.is_objective_open:
        return ""
    if not learns:
        return f"with --lookback {options.lookback}"
    if part == "lp":
        return "" if options.filtering == "mac" else f"with --filtering {options.filtering}"
    if heuristic == "auto" or options.parallel > 1:
        return ""
    strides = part == "stride" and heuristic in ("annotation", "vsids")
    return "" if strides else f"with {heuristic}: it is a part of auto"


def _unread(options: Options, heuristic: str, problem: Problem) -> Iterator[tuple[str, str]]:
    if options.heuristic not in (None, "auto"):
        yield "free_search", f"beside --heuristic {heuristic}"
    if heuristic == "auto" and options.lookback == "learn":
        for name in ("restarts", "restart_first", "restart_growth", "warm_up"):
            yield name, "with auto, which makes its own choices"
    if not problem.phases:
        yield "scope", "on a model without a search annotation"
    if heuristic == "annotation":
        orders = {phase.order for phase in problem.phases}
        used = {order[:3] for order in orders}
        if options.value == "least-delta" or any(order.endswith("-o") for order in orders):
            used.add("obs")
        for item in fields(options):
            if item.name[:4] in ("obs_", "ibs_", "abs_") and item.name[:3] not in used:
                yield item.name, "with the model's annotation, which does not use it"

"""The rule for an option that has no effect on a run: it gets a warning, and its default."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace

from fzn_engine.model.plan import Phase, Plan
from fzn_engine.search.settings import AUTO_PARTS, OptionError, flag_of
from fzn_solve.run.options import Options
from fzn_solve.translate.request import Request

RESTARTS = ["restarts", "restart_first", "restart_growth"]
Idle = Iterator[tuple[list[str], str]]  # the names of options, and when they have no effect


def without_idle(
    options: Options, request: Request, plan: Plan, warn: Callable[[str], None]
) -> Options:
    if options.value in ("least-delta", "best-bound") and not request.goal_names:
        raise OptionError(f"--value {options.value} makes no sense without an objective")
    orders = {step.order for step in plan.steps if isinstance(step, Phase)}
    heuristic = options.chosen_heuristic(bool(orders))
    for names, reason in (
        *_by_model(request, bool(orders)),
        *_by_heuristic(options, heuristic, orders),
        *_by_restarts(options, heuristic, plan),
        *_by_workers(options, plan),
    ):
        for name in filter(options.is_set, names):
            warn(f"{flag_of(name)} has no effect {reason}")
            options = replace(options, **{name: getattr(Options, name)})
    return options


def _by_model(request: Request, is_annotated: bool) -> Idle:
    if request.is_front or not request.goal_names:
        yield ["all_optimal", "num_optimal"], "without an objective or a hierarchy of goals"
    if request.is_front or len(request.goal_names) != 1:
        yield ["gap", "absolute_gap"], "without a single objective"
    if not request.is_front:
        yield ["front_page"], "without the annotation `pareto`"
    if not is_annotated:
        yield ["scope"], "on a model without a search annotation"


def _by_heuristic(options: Options, heuristic: str, orders: set[str]) -> Idle:
    used = orders if heuristic == "annotation" else {heuristic}
    unread = f"with {heuristic}, which does not use it"
    if not any(name.endswith("-o") for name in used):
        yield ["obs_alpha"], unread
    else:
        used = used | {"obs"}
    read = {name[:3] for name in used} | ({"obs"} if options.value == "least-delta" else set())
    others = tuple(f"{family}_" for family in ("obs", "ibs", "abs") if family not in read)
    yield [item.name for item in fields(options) if item.name.startswith(others)], unread
    if heuristic in ("auto", "vsids"):
        yield ["scope", "value", "branching", "last_conflict"], unread
    if heuristic == "annotation":
        yield ["scope"], unread
    if heuristic == "auto" and options.lookback == "learn":
        yield ["warm_up"], unread
    if heuristic != "auto":
        yield ["free_search"], f"beside --heuristic {heuristic}"
        if options.is_alone and set(options.without) <= set(AUTO_PARTS) - {"stride"}:
            yield ["without"], f"with {heuristic}: it names parts of auto"
    if options.ibs_init == "none" and not options.ibs_node_impacts:
        yield ["ibs_split"], "with --ibs-init none: nothing is probed"


def _by_workers(options: Options, plan: Plan) -> Idle:
    if plan.is_on_restart:
        yield ["parallel", "scheduler"], "with `on_restart`, which is one search"
    if options.scheduler is not None:
        yield ["parallel"], "beside --scheduler: each thread of the cluster gets a worker"


def _by_restarts(options: Options, heuristic: str, plan: Plan) -> Idle:
    learns = options.lookback == "learn"
    if heuristic == "auto" and learns and not plan.is_on_restart:
        yield RESTARTS, "with auto, which makes its own choices"
    if options.restarts is None and not learns and not plan.is_on_restart:
        yield RESTARTS, f"with --lookback {options.lookback} alone: add --restarts"
    if options.restarts not in (None, "geometric"):
        names = RESTARTS[1:] if options.restarts == "none" else ["restart_growth"]
        yield names, f"with --restarts {options.restarts}"

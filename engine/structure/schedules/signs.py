"""Tell at a glance whether a model is worth reading as a schedule."""

from fzn_engine.model.constants import ALWAYS, AT_MOST_ONE, CLAUSE, LINEAR
from fzn_engine.model.kinds import IMPLIED, KINDS, RECORDS
from fzn_engine.model.model import Model

RESOURCES = {k for k, one in RECORDS.items() if "starts" in one.roles and one.standing != IMPLIED}
FUNCTIONS = {KINDS[name] for name in ("lookup", "element", "product", "maximum", "minimum")}
SAMPLE = 100
LEAST_SPAN = 20  # of a time


def schedule_share(model: Model) -> float:
    """About what part of the constraints a schedule explains; 0 if there is no sign of one."""
    kinds, is_live = model.kind.to_list(), model.is_live.at
    live = [constraint for constraint in range(len(kinds)) if is_live[constraint]]
    sample = [live[k * 7919 % len(live)] for k in range(SAMPLE if live else 0)]
    orders = [row for row in sample if kinds[row] == LINEAR and _is_order(model, row)]
    switched = sum(model.when.at[row] != ALWAYS or model.length(row) > 2 for row in orders)
    has_resources = any(kinds[constraint] in RESOURCES for constraint in live)
    if not has_resources and 5 * switched < SAMPLE:
        return 0.0
    known = RESOURCES | FUNCTIONS | {LINEAR, CLAUSE, AT_MOST_ONE, KINDS["implied_machine"]}
    is_all_known = all(kinds[constraint] in known for constraint in live)
    return max(0.1, len(orders) / SAMPLE) * (1.0 if is_all_known else 0.1)


def _is_order(model: Model, row: int) -> bool:
    """It has one time with each sign."""
    low, high = model.low.at, model.high.at
    signs = [w for x, w in model.terms(row).items() if high[x] - low[x] >= LEAST_SPAN]
    return 1 in signs and -1 in signs and len(signs) <= 4

"""Scheduling problems on random data, each in several spellings that mean the same."""

from collections.abc import Sequence
from random import Random

from spellings import Problem, Spellings

SHOP = """set of int: J = index_set_1of2(d); set of int: S = index_set_2of2(d); int: last = max(S);
    int: H = 3 * sum(d); array [J, S] of var 0..H: s;
    array [S, J] of S: at = array2d(S, J, [t | m in S, j in J, t in S where on[j, t] = m]);
    constraint forall (j in J, t in 2..last) (s[j, t - 1] + d[j, t - 1] <= s[j, t]);
    array [J] of var int: done = [s[j, last] + d[j, last] | j in J];
    array [S, J] of var int: a = array2d(S, J, [s[j, at[m, j]] | m in S, j in J]);
    array [S, J] of int: p = array2d(S, J, [d[j, at[m, j]] | m in S, j in J]);
"""
PAIRS = "constraint forall (m in S, i, j in J where i < j) "
MACHINES = {
    "disjunctive": "constraint forall (m in S) (disjunctive(a[m, ..], p[m, ..]));",
    "cumulative": "constraint forall (m in S) (cumulative(a[m, ..], p[m, ..], [2 | j in J], 3));",
    "pairs": PAIRS + r"(a[m, i] + p[m, i] <= a[m, j] \/ a[m, j] + p[m, j] <= a[m, i]);",
    "big_m": PAIRS
    + r"""(let { var 0..1: y; } in a[m, i] + p[m, i] <= a[m, j] + 2 * H * (1 - y)
        /\ a[m, j] + p[m, j] <= a[m, i] + 2 * H * y);""",
}
MAKESPAN = "solve minimize max(done);"


def _matrix(name: str, rows: Sequence[Sequence[int]]) -> str:
    cells = "|".join(",".join(map(str, row)) for row in rows)
    return f"array [1..{len(rows)}, 1..{len(rows[0])}] of int: {name} = [|{cells}|];\n"


def _numbers(draw: Random, rows: int, columns: int, low: int, high: int) -> list[list[int]]:
    return [[draw.randint(low, high) for _ in range(columns)] for _ in range(rows)]


def _list(name: str, draw: Random, count: int, low: int, high: int) -> str:
    return f"array [int] of int: {name} = {_numbers(draw, 1, count, low, high)[0]};\n"


def shop_data(draw: Random, jobs: int, machines: int) -> tuple[list[list[int]], list[list[int]]]:
    """The machines and the durations, as Taillard draws them."""
    routes = [draw.sample(range(1, machines + 1), machines) for _ in range(jobs)]
    return routes, _numbers(draw, jobs, machines, 1, 99)


def plain_shop(routes: list[list[int]], durations: list[list[int]]) -> str:
    text = _matrix("on", routes) + _matrix("d", durations)
    return f"""{text} set of int: J = index_set_1of2(d); set of int: S = index_set_2of2(d);
        int: H = sum(d); array [J, S] of var 0..H: s; var 0..H: makespan;
        constraint forall (j in J, t in S) (
          s[j, t] + d[j, t] <= if t < {len(routes[0])} then s[j, t + 1] else makespan endif);
        constraint forall (m in S) (disjunctive([s[j, t] | j in J, t in S where on[j, t] = m],
          [d[j, t] | j in J, t in S where on[j, t] = m]));
        solve minimize makespan; output [show(makespan)];"""


def _shop(draw: Random, jobs: int, rest: str, is_flow: bool = False) -> Spellings:
    routes, durations = shop_data(draw, jobs, max(2, jobs // 2))
    text = _matrix("on", [sorted(r) if is_flow else r for r in routes]) + _matrix("d", durations)
    return {name: f"{text}{SHOP}{machines}\n{rest}" for name, machines in MACHINES.items()}


def job_shop(draw: Random, jobs: int) -> Spellings:
    return _shop(draw, jobs, MAKESPAN)


def flow_shop(draw: Random, jobs: int) -> Spellings:
    return _shop(draw, jobs, MAKESPAN, is_flow=True)


def tardy_shop(draw: Random, jobs: int) -> Spellings:
    goal = "solve minimize sum (j in J) (w[j] * max(0, done[j] - sum(d[j, ..]) * 3 div 2));"
    return _shop(draw, jobs, _list("w", draw, jobs, 1, 4) + goal)


def calendars(draw: Random, jobs: int) -> Spellings:
    breaks = r"""constraint forall (m in S, j in J, t in 1..5) (let { int: b = 400 * t + 7 * m } in
        a[m, j] + p[m, j] <= b \/ a[m, j] >= b + 40);"""
    return _shop(draw, jobs, breaks + MAKESPAN)


def maximal_lags(draw: Random, jobs: int) -> Spellings:
    waits = "constraint forall (j in J, t in 2..last) (s[j, t] - s[j, t - 1] - d[j, t - 1] <= 150);"
    return _shop(draw, jobs, waits + MAKESPAN)


def side_constraint(draw: Random, jobs: int) -> Spellings:
    """No recogniser knows it."""
    hours = "constraint forall (j in J) (s[j, 1] mod 7 = j mod 7);\n"
    return _shop(draw, jobs, hours + MAKESPAN)


def setups(draw: Random, jobs: int) -> Spellings:
    first, second = "a[m, i] + p[m, i] + u[i, j]", "a[m, j] + p[m, j] + u[j, i]"
    change = _list("f", draw, jobs, 0, 40)
    change += "array [J, J] of int: u = array2d(J, J, [abs(f[i] - f[j]) | i, j in J]);"
    text = _shop(draw, jobs, change + MAKESPAN)["pairs"].replace(MACHINES["pairs"], "")
    either = rf"({first} <= a[m, j] \/ {second} <= a[m, i]);"
    ways = {
        "pairs": either,
        "with_global": either + MACHINES["disjunctive"],
        "implications": rf"""(let {{ var bool: y; }} in
            (y -> {first} <= a[m, j]) /\ (not y -> {second} <= a[m, i]));""",
        "big_m": rf"""(let {{ var 0..1: y; }} in
            {first} <= a[m, j] + 2 * H * (1 - y) /\ {second} <= a[m, i] + 2 * H * y);""",
    }
    return {name: text + PAIRS + way for name, way in ways.items()}


CHOSEN = "array [O] of var M: on; array [O] of var int: d = [time[o, on[o]] | o in O];"
FLAGGED = """array [O, M] of var 0..1: x; constraint forall (o in O) (sum(x[o, ..]) = 1);
    array [O] of var int: d = [sum (m in M) (time[o, m] * x[o, m]) | o in O];"""
CHOICES = {
    "optional": """array [O, M] of var opt 0..H: t; array [O] of var 1..max(time): d;
        constraint forall (o in O) (alternative(s[o], d[o], t[o, ..], time[o, ..]));
        constraint forall (m in M) (disjunctive(t[.., m], time[.., m]));""",
    "booleans": FLAGGED
    + "constraint forall (m in M) (disjunctive(s, [time[o, m] * x[o, m] | o in O]));",
    "variable": CHOSEN + "constraint forall (m in M) (cumulative(s, d, [on[o] = m | o in O], 1));",
    "pairs": CHOSEN
    + r"""constraint forall (i, j in O where i < j) (
        on[i] = on[j] -> s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]);""",
}


def _choices(draw: Random, tasks: int, machines: int, rest: str) -> Spellings:
    text = _matrix("time", _numbers(draw, tasks, machines, 10, 60))
    text += f"""set of int: O = 1..{tasks}; set of int: M = 1..{machines}; int: H = 60 * {tasks};
        array [O] of var 0..H: s;"""
    return {name: text + way + rest for name, way in CHOICES.items()}


def flexible_shop(draw: Random, jobs: int) -> Spellings:
    rest = """constraint forall (o in O where o mod 5 > 0) (s[o] + d[o] <= s[o + 1]);
        solve minimize max (o in O) (s[o] + d[o]);"""
    return _choices(draw, 5 * jobs, 2 + jobs // 6, rest)


def parallel_machines(draw: Random, jobs: int) -> Spellings:
    tasks = 4 * jobs
    rest = _list("r", draw, tasks, 0, 8 * jobs) + _list("w", draw, tasks, 1, 5)
    rest += """constraint forall (o in O) (s[o] >= r[o]);
        solve minimize sum (o in O) (w[o] * max(0, s[o] + d[o] - r[o] - 40));"""
    return _choices(draw, tasks, 2 + jobs // 8, rest)


def _project(draw: Random, tasks: int) -> str:
    arcs = [(draw.randint(1, b - 1), b) for b in range(2, tasks + 1) for _ in range(b > tasks // 8)]
    text = _matrix("arc", arcs) + f"set of int: T = 1..{tasks}; int: H = 10 * {tasks};"
    return text + "set of int: A = index_set_1of2(arc); array [T] of var 0..H: s;\n"


def project(draw: Random, jobs: int) -> Spellings:
    text = _project(draw, 4 * jobs) + _list("d", draw, 4 * jobs, 1, 10)
    text += _matrix("need", _numbers(draw, 4 * jobs, 3, 0, 9))
    order = "constraint forall (k in A) (s[arc[k, 1]] + d[arc[k, 1]] <= s[arc[k, 2]]);"
    plain = "constraint forall (r in 1..3) (cumulative(s, d, need[.., r], 20));"
    last = "solve minimize max (t in T) (s[t] + d[t]);"
    ends = """array [T] of var 0..H: e; constraint forall (t in T) (e[t] - d[t] = s[t]);
        constraint forall (k in A) (s[arc[k, 2]] >= e[arc[k, 1]]); solve minimize max(e);"""
    capacity = """array [1..3] of var 0..20: c;
        constraint forall (r in 1..3) (cumulative(s, d, need[.., r], c[r]));"""
    sink = "var 0..H: z; constraint forall (t in T) (z - s[t] >= d[t]); solve minimize z;"
    ways = {"plain": order + plain + last, "ends": plain + ends, "sink": order + plain + sink}
    return {n: text + way for n, way in (ways | {"capacity": order + capacity + last}).items()}


def several_modes(draw: Random, jobs: int) -> Spellings:
    tasks = 3 * jobs
    text = _project(draw, tasks) + _matrix(
        "time", list(map(sorted, _numbers(draw, tasks, 3, 1, 10)))
    )
    for name in "crew", "tool", "cash":
        text += _matrix(name, [sorted(row)[::-1] for row in _numbers(draw, tasks, 3, 1, 9)])
    text += f"""constraint forall (k in A) (s[arc[k, 1]] + d[arc[k, 1]] <= s[arc[k, 2]]);
        constraint sum(chosen(cash)) <= 9 * {tasks} div 2; array [T] of var int: d = chosen(time);
        solve minimize max (t in T) (s[t] + d[t]);"""
    chosen = "function array [T] of var int: chosen(array [T, 1..3] of int: a) = "
    flags = "array [T, 1..3] of var bool: x; constraint forall (t in T) (sum(x[t, ..]) = 1);"
    flags += chosen + "[sum (k in 1..3) (a[t, k] * x[t, k]) | t in T];"
    mode = "array [T] of var 1..3: mode;"
    whole = r"constraint cumulative(s, d, chosen(crew), 18) /\ cumulative(s, d, chosen(tool), 18);"
    each = r"""predicate fits(array [T, 1..3] of int: a) = cumulative([s[t] | t in T, k in 1..3],
          array1d(time), [a[t, k] * x[t, k] | t in T, k in 1..3], 18);
        constraint fits(crew) /\ fits(tool);"""
    ways = {
        "variable": mode + chosen + "[a[t, mode[t]] | t in T];" + whole,
        "tests": mode + chosen + "[sum (k in 1..3) (a[t, k] * (mode[t] = k)) | t in T];" + whole,
        "booleans": flags + whole,
        "copies": flags + each,
    }
    return {name: text + way for name, way in ways.items()}


PROBLEMS: list[Problem] = [
    *(job_shop, flow_shop, tardy_shop, calendars, maximal_lags, side_constraint, setups),
    *(flexible_shop, parallel_machines, project, several_modes),
]

"""Each makes a model that minimises, from random data, and gives what a greedy rule reaches."""

from collections.abc import Callable, Sequence
from itertools import count
from math import dist
from random import Random

Maker = Callable[[Random, int], tuple[str, int]]  # the number is a scale


def _matrix(name: str, rows: Sequence[Sequence[int]]) -> str:
    cells = "|".join(",".join(map(str, row)) for row in rows)
    return f"array [1..{len(rows)}, 1..{len(rows[0])}] of int: {name} = [|{cells}|];\n"


def _numbers(draw: Random, rows: int, columns: int, low: int, high: int) -> list[list[int]]:
    return [[draw.randint(low, high) for _ in range(columns)] for _ in range(rows)]


# Routes. The rule goes to the nearest stop that fits.


def _distances(draw: Random, stops: int, depots: int) -> list[list[int]]:
    places = [(500, 500)] * depots + _numbers(draw, stops, 2, 0, 1000)
    return [[round(dist(a, b)) for b in places] for a in places]


def _nearest_first(lengths: list[list[int]], demands: list[int], capacity: int) -> int:
    at, room, total = 0, capacity, 0
    left = {stop for stop, demand in enumerate(demands) if demand}
    while left or at:
        fitting = [stop for stop in left if demands[stop] <= room]
        to = min(fitting, key=lengths[at].__getitem__, default=0)
        total, at, room = total + lengths[at][to], to, room - demands[to] if to else capacity
        left.discard(to)
    return total


def tour_by_order(draw: Random, scale: int) -> tuple[str, int]:
    lengths = _distances(draw, n := 150 * scale, 1)
    text = f"""{_matrix("d", lengths)} int: n = {n + 1}; array [1..n] of var 1..n: visit;
        constraint all_different(visit) /\\ visit[1] = 1;
        solve minimize sum (k in 1..n) (d[visit[k], visit[k mod n + 1]]);"""
    return text, _nearest_first(lengths, [0] + [1] * n, n)


def vans_both_ways(draw: Random, scale: int) -> tuple[str, int]:
    lengths = _distances(draw, stops := 200 * scale, vans := 25 * scale)
    demands = [0] * vans + _numbers(draw, 1, stops, 1, 19)[0]
    text = f"""{_matrix("d", lengths)} int: n = {len(demands)}; array [int] of int: q = {demands};
        array [1..n] of var 1..n: next; array [1..n] of var 1..n: before;
        array [1..n] of var 0..100: carried;  % on arrival
        constraint circuit(next) /\\ inverse(next, before);
        constraint forall (i in 1..{vans}) (carried[i] = 0);
        constraint forall (i in {vans + 1}..n) (carried[i] + q[i] <= 100);
        constraint forall (i in {vans + 1}..n) (
          next[i] > {vans} -> carried[next[i]] >= carried[i] + q[i]);
        solve minimize sum (i in 1..n) (d[i, next[i]]);"""
    return text, _nearest_first(lengths, demands, 100)


# Schedules. The rule starts what can start first, on the machine where it ends first.

Operation = list[tuple[int, int]]  # each machine that can do it, and the time there


def _dispatch(jobs: list[list[Operation]]) -> int:
    ready, free, done = [0] * len(jobs), dict[int, int](), [0] * len(jobs)
    left = [sum(min(time for _, time in one) for one in job) for job in jobs]
    while ways := [
        (max(ready[j], free.get(m, 0)) + t - min(u for _, u in job[done[j]]), -left[j], j, m, t)
        for j, job in enumerate(jobs)
        if done[j] < len(job)
        for m, t in job[done[j]]
    ]:
        *_, j, machine, time = min(ways)
        ready[j] = free[machine] = max(ready[j], free.get(machine, 0)) + time
        left[j] -= min(u for _, u in jobs[j][done[j]])
        done[j] += 1
    return max(ready)


def _shop(draw: Random, jobs: int, machines: int) -> tuple[str, int]:
    routes = [draw.sample(range(1, machines + 1), machines) for _ in range(jobs)]
    times = _numbers(draw, jobs, machines, 1, 99)
    text = f"""{_matrix("on", routes)} {_matrix("d", times)} set of int: J = 1..{jobs};
        set of int: S = 1..{machines}; array [J, S] of var 0..sum(d): start;"""
    return text, _dispatch([[[one] for one in zip(*job)] for job in zip(routes, times)])


def jobshop_pairs(draw: Random, scale: int) -> tuple[str, int]:
    text, rule = _shop(draw, 40 * scale, 15)
    text += """
        constraint forall (j in J, s in S where s > 1) (start[j, s] >= start[j, s-1] + d[j, s-1]);
        constraint forall (i, j in J, s, t in S where i < j /\\ on[i, s] = on[j, t]) (
          start[i, s] + d[i, s] <= start[j, t] \\/ start[j, t] + d[j, t] <= start[i, s]);
        solve minimize max (j in J) (start[j, max(S)] + d[j, max(S)]);"""
    return text, rule


def jobshop_ends(draw: Random, scale: int) -> tuple[str, int]:
    text, rule = _shop(draw, 60 * scale, 20)
    text += """array [J, S] of var 0..sum(d): finish;
        constraint forall (j in J, s in S) (finish[j, s] = start[j, s] + d[j, s]);
        constraint forall (j in J, s in S where s > 1) (finish[j, s - 1] <= start[j, s]);
        constraint forall (m in S) (cumulative([start[j, s] | j in J, s in S where on[j, s] = m],
          [d[j, s] | j in J, s in S where on[j, s] = m], [1 | j in J], 1));
        solve minimize max(finish);"""
    return text, rule


def machine_variables(draw: Random, scale: int) -> tuple[str, int]:
    jobs, steps, machines = 50 * scale, 6, 10
    times = _numbers(draw, jobs * steps, machines, 10, 60)
    text = f"""{_matrix("time", times)} set of int: O = 1..{len(times)};
        array [O] of var 1..{machines}: machine; array [O] of var 0..60 * card(O): start;
        array [O] of var int: d = [time[o, machine[o]] | o in O];
        constraint forall (o in O where o mod {steps} > 0) (start[o] + d[o] <= start[o + 1]);
        constraint forall (m in 1..{machines}) (cumulative(start, d, [machine[o] = m | o in O], 1));
        solve minimize max (o in O) (start[o] + d[o]);"""
    ways = [list(enumerate(row)) for row in times]
    return text, _dispatch([ways[k : k + steps] for k in range(0, len(ways), steps)])


# Assignments


def _graph(draw: Random, nodes: int, degree: int) -> tuple[str, list[int]]:
    """With the colours of first fit, from the highest degree down."""
    edges = {(min(pair), max(pair)) for pair in _numbers(draw, nodes * degree // 2, 2, 1, nodes)}
    neighbours: list[list[int]] = [[] for _ in range(nodes + 1)]
    for a, b in (pairs := sorted((a, b) for a, b in edges if a != b)):
        neighbours[a].append(b)
        neighbours[b].append(a)
    colours = [0] * (nodes + 1)
    for node in sorted(range(1, nodes + 1), key=lambda node: -len(neighbours[node])):
        taken = {colours[other] for other in neighbours[node]}
        colours[node] = next(colour for colour in count(1) if colour not in taken)
    text = f"{_matrix('edge', pairs)} set of int: E = 1..{len(pairs)}; set of int: N = 1..{nodes};"
    return text, colours[1:]


def colouring_rows(draw: Random, scale: int) -> tuple[str, int]:
    text, colours = _graph(draw, 400 * scale, 100)
    text += """array [N] of var 1..100: colour; var 1..100: used;
        constraint forall (e in E) (colour[edge[e, 1]] != colour[edge[e, 2]]);
        constraint forall (i in N) (colour[i] <= used); solve minimize used;"""
    return text, max(colours)


def colouring_booleans(draw: Random, scale: int) -> tuple[str, int]:
    text, colours = _graph(draw, 200 * scale, 40)
    text += """set of int: C = 1..25; array [N, C] of var bool: has; array [C] of var bool: used;
        constraint forall (i in N) (sum(has[i, ..]) = 1);
        constraint forall (e in E, c in C) (has[edge[e, 1], c] + has[edge[e, 2], c] <= used[c]);
        solve minimize sum(used);"""
    return text, max(colours)


def _items(draw: Random, items: int) -> tuple[str, int]:
    """With the bins of first fit, from the heaviest down."""
    weights, loads = _numbers(draw, 1, items, 20, 100)[0], list[int]()
    for weight in sorted(weights, reverse=True):
        place = next((b for b, load in enumerate(loads) if load + weight <= 150), len(loads))
        loads[place : place + 1] = [sum(loads[place : place + 1]) + weight]
    text = f"array [int] of int: w = {weights}; set of int: I = 1..{items};"
    return f"{text} set of int: B = 1..{items // 2};", len(loads)


def bins_booleans(draw: Random, scale: int) -> tuple[str, int]:
    text, rule = _items(draw, 250 * scale)
    text += """array [I, B] of var 0..1: put; array [B] of var 0..1: used;
        constraint forall (i in I) (sum(put[i, ..]) = 1);
        constraint forall (b in B) (sum (i in I) (w[i] * put[i, b]) <= 150 * used[b]);
        solve minimize sum(used);"""
    return text, rule


def bins_sums(draw: Random, scale: int) -> tuple[str, int]:
    text, rule = _items(draw, 250 * scale)
    text += """array [I] of var B: bin;
        constraint forall (b in B) (sum (i in I) (w[i] * (bin[i] = b)) <= 150);
        solve minimize max(bin);"""
    return text, rule


def layout_inverse(draw: Random, scale: int) -> tuple[str, int]:
    """The rule fills the places in turn, each with the facility that adds least."""
    lengths = _distances(draw, n := 40 * scale, 0)
    flows, placed, total = _numbers(draw, n, n, 0, 9), list[int](), 0
    for place in range(n):
        rises = {
            f: sum(lengths[p][place] * flows[g][f] for p, g in enumerate(placed))
            for f in set(range(n)) - set(placed)
        }
        placed.append(min(rises, key=rises.__getitem__))
        total += rises[placed[-1]]
    text = f"""{_matrix("d", lengths)} {_matrix("flow", flows)} array [1..{n}] of var 1..{n}: at;
        constraint forall (p, q in 1..{n} where p < q) (at[p] != at[q]);
        solve minimize sum (p, q in 1..{n} where p < q) (d[p, q] * flow[at[p], at[q]]);"""
    return text, total


def roster_tables(draw: Random, scale: int) -> tuple[str, int]:
    """The rule gives each day's shifts to those who mind least, and who may take them."""
    staff, days, wanted = 60 * scale, 28, 12 * scale
    dislikes = _numbers(draw, staff * days, 3, 0, 9)
    rows, total = [[0] * 4 for _ in range(staff)], 0
    for day in range(days):
        for shift in (1, 2, 3):
            free = [p for p, row in enumerate(rows) if len(row) == day + 4]
            able = [p for p in free if rows[p][-1] <= shift and not all(rows[p][-4:])]
            chosen = sorted(able, key=lambda p: dislikes[p * days + day][shift - 1])[:wanted]
            total += 100 * (wanted - len(chosen))
            for p in chosen:
                rows[p].append(shift)
                total += dislikes[p * days + day][shift - 1]
        rows = [row + [0] * (day + 5 - len(row)) for row in rows]
    pairs = [(a, b) for a in range(4) for b in range(4) if not b or a <= b]
    text = f"""{_matrix("dislike", dislikes)} {_matrix("may", pairs)} set of int: P = 1..{staff};
        set of int: D = 1..{days}; array [P, D] of var 0..3: shift;
        constraint forall (p in P, d in D where d > 1) (table([shift[p, d - 1], shift[p, d]], may));
        constraint forall (p in P, d in D where d > 4) (exists (e in d - 4..d) (shift[p, e] = 0));
        solve minimize sum (d in D, s in 1..3) (
          100 * abs({wanted} - sum (p in P) (shift[p, d] = s))
          + sum (p in P) (dislike[(p - 1) * {days} + d, s] * (shift[p, d] = s)));"""
    return text, total


# Other kinds


def timetable(draw: Random, scale: int) -> tuple[str, int]:
    """Exams that share students differ, and should not be adjacent. The rule is first fit."""
    text, slots = _graph(draw, exams := 400 * scale, 30)
    edges = [tuple(map(int, pair.split(","))) for pair in text.split("|")[1:-1]]
    text += f"""array [N] of var 1..20: slot;
        constraint forall (e in E) (slot[edge[e, 1]] != slot[edge[e, 2]]);
        constraint global_cardinality(slot, 1..20, [0 | _ in 1..20], [{exams // 7} | _ in 1..20]);
        solve minimize sum (e in E) (abs(slot[edge[e, 1]] - slot[edge[e, 2]]) = 1);"""
    return text, sum(abs(slots[a - 1] - slots[b - 1]) == 1 for a, b in edges)


def covering(draw: Random, scale: int) -> tuple[str, int]:
    """The rule takes the set that costs least for each element that it adds."""
    sets, elements = 3000 * scale, 1000 * scale
    holders = [sorted(draw.sample(range(1, sets + 1), 30)) for _ in range(elements)]
    costs, total = _numbers(draw, 1, sets, 1, 100)[0], 0
    members: dict[int, set[int]] = {}
    for element, own in enumerate(holders):
        for one in own:
            members.setdefault(one, set()).add(element)
    while members := {one: own for one, own in members.items() if own}:
        best = min(members, key=lambda one: costs[one - 1] / len(members[one]))
        total += costs[best - 1]
        for element in list(members[best]):
            for one in holders[element]:
                members[one].discard(element)
    text = f"""{_matrix("by", holders)} array [int] of int: cost = {costs};
        array [1..{sets}] of var bool: taken;
        constraint forall (e in 1..{elements}) (exists (s in by[e, ..]) (taken[s]));
        solve minimize sum (s in 1..{sets}) (cost[s] * taken[s]);"""
    return text, total


def agents(draw: Random, scale: int) -> tuple[str, int]:
    """Each job in turn goes to the cheapest agent that has room."""
    jobs, team = 600 * scale, 20
    costs, needs = _numbers(draw, jobs, team, 10, 50), _numbers(draw, jobs, team, 5, 25)
    rooms, total = [capacity := 16 * jobs // team] * team, 0
    for cost, need in zip(costs, needs):
        best = min((a for a in range(team) if need[a] <= rooms[a]), key=cost.__getitem__)
        rooms[best] -= need[best]
        total += cost[best]
    text = f"""{_matrix("cost", costs)} {_matrix("need", needs)} set of int: J = 1..{jobs};
        array [J] of var 1..{team}: agent;
        constraint forall (a in 1..{team}) (
          sum (j in J) (need[j, a] * (agent[j] = a)) <= {capacity});
        solve minimize sum (j in J) (cost[j, agent[j]]);"""
    return text, total


def balancing(draw: Random, scale: int) -> tuple[str, int]:
    """Each job in turn goes to the machine where it ends first."""
    times, loads = _numbers(draw, 400 * scale, 20, 10, 100), [0] * 20
    for row in times:
        best = min(range(20), key=lambda m: loads[m] + row[m])
        loads[best] += row[best]
    text = f"""{_matrix("time", times)} set of int: J = 1..{len(times)}; array [J] of var 1..20: on;
        solve minimize max (m in 1..20) (sum (j in J) (time[j, m] * (on[j] = m)));"""
    return text, max(loads)


def strip(draw: Random, scale: int) -> tuple[str, int]:
    """The rule fills shelves by first fit, from the tallest box down."""
    sizes, shelves, height = _numbers(draw, 200 * scale, 2, 3, 30), list[int](), 0
    for width, tall in sorted(sizes, key=lambda size: -size[1]):
        place = next((k for k, used in enumerate(shelves) if used + width <= 100), len(shelves))
        height += tall * (place == len(shelves))
        shelves[place : place + 1] = [sum(shelves[place : place + 1]) + width]
    text = f"""{_matrix("size", sizes)} set of int: B = 1..{len(sizes)};
        array [B] of var 0..100: x; array [B] of var 0..sum(size[.., 2]): y;
        constraint forall (b in B) (x[b] + size[b, 1] <= 100);
        constraint diffn(x, y, size[.., 1], size[.., 2]);
        solve minimize max (b in B) (y[b] + size[b, 2]);"""
    return text, height


MODELS: list[Maker] = [
    *(tour_by_order, vans_both_ways, jobshop_pairs, jobshop_ends, machine_variables),
    *(colouring_rows, colouring_booleans, bins_booleans, bins_sums, layout_inverse, roster_tables),
    *(timetable, covering, agents, balancing, strip),
]

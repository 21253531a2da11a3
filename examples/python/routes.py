"""Deliver to customers with vans of one capacity, by the shortest routes. Draws routes.svg."""

from pathlib import Path

import numpy as np

from fzn_solve.modelling import Model, array, circuit

CUSTOMERS, VANS, CAPACITY = 30, 4, 45
draw = np.random.default_rng(1)
demands = draw.integers(1, 10, CUSTOMERS)
# One tour passes through all the routes, so each van has a copy of the depot.
places = np.vstack([draw.integers(10, 390, (CUSTOMERS, 2)), [[200, 200]] * VANS])
distances = array(np.linalg.norm(places[:, None] - places, axis=2).round().astype(int))
nodes = len(places)

model = Model()
previous = model.int_var(0, nodes - 1, nodes)
load = model.int_var(0, CAPACITY, nodes)  # delivered so far, on leaving a node
model.add(circuit(previous))
model.add(load[CUSTOMERS:] == 0)
model.add(load[:CUSTOMERS] == load[previous[:CUSTOMERS]] + demands)
model.minimize(sum(distances[previous[node], node] for node in range(nodes)))

result = model.solve(time_limit="3s")
print(f"{result.status.value}: the routes are {result.objective} long")

before, shapes = result[previous], []
for van in range(VANS):
    route = [CUSTOMERS + van, before[CUSTOMERS + van]]
    while route[-1] < CUSTOMERS:
        route.append(before[route[-1]])
    points = " ".join(f"{x},{y}" for x, y in places[route])
    shapes.append(f'<polyline points="{points}" fill="none" stroke="hsl({90 * van} 60% 45%)"/>')
shapes += [f'<circle cx="{x}" cy="{y}" r="3" fill="gray"/>' for x, y in places]
Path("routes.svg").write_text(
    f'<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">{"".join(shapes)}</svg>'
)

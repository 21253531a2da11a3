"""Read a model as routes: nodes, depots, the costs of arcs, and what adds up along them."""

"""The columns and rows of a model's continuous part."""

from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.lp.reals.node import FIRST_COLUMN, NodeRows
from fzn_engine.lp.reals.propagator import RealRelaxed
from fzn_engine.lp.reals.table import RowTable, costs_of
from fzn_engine.lp.writer import Writer
from fzn_engine.propagators.reals.system import Row, System
from fzn_engine.rational import ONE


class RealRows:
    """Make it before the writer has any other column."""

    def __init__(self, writer: Writer, system: System) -> None:
        self.writer, self.system = writer, system
        self.has_costs = system.has_real_objective
        self.costs: Row | None = None
        views, count = system.sides.views, system.sides.real_count
        for side in range(0, 2 * count, 2):
            writer.columns.add_real(views[side], side)
        self.integers = [(x, writer.adopt(x)) for x in views[2 * count :: 2]]

    def write_costs(self) -> int:
        """Write row 0, and return the goal's column."""
        system, writer = self.system, self.writer
        goal = writer.columns.add_real(system.sides.views[system.objective], system.objective)
        costs = costs_of(system.rows, system.objective)
        terms = {FIRST_COLUMN + x: weight for x, weight in costs.terms.items()}
        self.costs = Row(terms | {goal: -ONE}, "<=", costs.side)
        RowTable([self.costs], goal + 1).write(writer.rows, 0)
        return goal

    def write(self) -> None:
        writer = self.writer
        self.node = NodeRows(self.system, writer.rows)
        for x, column in self.integers:
            if not writer.store.is_fixed(x):  # and if the column is its own, the terms cancel
                writer.add(1, x)
                writer.add_column(-1, column)
                writer.equal(0)

    def post(self, engine: Engine, goal: int) -> RealRelaxed:
        relaxed = RealRelaxed(engine, self.node, self.writer.columns, goal, self.costs)
        engine.post(relaxed, TRUE)
        relaxed.watch()
        return relaxed

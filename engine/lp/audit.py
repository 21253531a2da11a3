"""Hold every row and cut against the solutions that an audit knows."""

from fzn_engine.core.learning.audit import Audit, AuditError
from fzn_engine.lp.rows import Rows


def check_rows(audit: Audit, rows: Rows) -> None:
    columns = rows.columns
    for witness in audit.witnesses:
        point = [audit.value(witness, columns.view.at[2 * j]) for j in range(columns.count)]
        for j in range(columns.count):
            if columns.is_literal.at[j]:
                point[j] = int(point[j] >= columns.threshold.at[2 * j])
        for row in range(rows.count):
            audit.checked += 1
            terms = range(rows.start.at[row], rows.start.at[row + 1])
            total = sum(rows.weight.at[i] * point[rows.column.at[i]] for i in terms)
            if not rows.least.at[row] <= total <= rows.most.at[row]:
                raise AuditError(f"row {row} of {rows.count} forbids the solution {list(witness)}")

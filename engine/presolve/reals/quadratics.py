"""Write a convex or concave sum of products as a sum of squares, which tangents bound tightly."""

from collections import Counter, defaultdict
from collections.abc import Callable

from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals
from fzn_engine.rational import ONE, ZERO, Fraction, Terms, add_to

CONSTANT = NONE  # as a key of some terms
SHORT = 3  # a longer equation's variable is a sum in its own right, and is not looked into
MOST_USES = 2  # a variable in more rows is one of the model's own, whatever equation it has
MOST_VARIABLES = 200
DEPTH = 4  # of the definitions behind a factor

Matrix = dict[Variable, Terms]  # symmetric


def squares_of(matrix: Matrix, poll: Callable[[], None]) -> list[tuple[Fraction, Terms]] | None:
    """Weights of one sign, each for the square of a sum, by completing the squares exactly."""
    squares: list[tuple[Fraction, Terms]] = []
    while matrix := {x: row for x, row in matrix.items() if row}:
        x = max(matrix, key=lambda y: abs(matrix[y].get(y, ZERO)))
        own = matrix.pop(x)
        weight = own.get(x, ZERO)
        if not weight or (squares and weight * squares[0][0] < 0):
            return None
        line = {y: other / weight for y, other in own.items()}
        squares.append((weight, line))
        for y in own.keys() - {x}:
            poll()
            add_to(matrix[y], -own[y], line)
    return squares


class Quadratics:
    """After scaling. The products stay, since a solution gives them values too."""

    def __init__(self, reals: Reals, poll: Callable[[], None]) -> None:
        self.reals, self.poll = reals, poll
        self.products = {f.result: f.arguments for f in reals.functions if f.name == "product"}
        self.definitions: dict[Variable, RealRow] = {}
        self.used: set[int] = set()  # such rows stay, so that no two rest on each other
        uses = Counter(x for row in (reals.rows if self.products else []) for x in row.terms)
        results = {function.result for function in reals.functions}
        for row in sorted(reals.rows if self.products else [], key=lambda one: len(one.terms)):
            own = [x for x in row.terms if x in reals.bounds and x not in results]
            if own and row.is_plain and row.relation == "=" and uses[max(own)] <= MOST_USES:
                self.definitions.setdefault(max(own), row)

    def run(self) -> None:
        rows = self.reals.rows
        for place in range(len(rows) if self.products else 0):
            if len(rows[place].terms) > SHORT and id(rows[place]) not in self.used:
                self.used.add(id(rows[place]))
                rows[place] = self._rewritten(rows[place]) or rows[place]

    def _expanded(self, terms: Terms, longest: int, source: RealRow | None) -> Terms:
        """With each variable that an equation of no more terms defines put in its terms."""
        total: Terms = {}
        for x, weight in terms.items():
            row = self.definitions.get(x)
            if x in self.reals.scaled:
                integer, unit, offset = self.reals.scaled[x]
                add_to(total, weight, {CONSTANT: offset} | ({integer: unit} if integer else {}))
            elif row and row is not source and len(row.terms) <= longest:
                self.used.add(id(row))
                rest = {y: -w for y, w in row.terms.items() if y != x} | {CONSTANT: row.side}
                add_to(total, weight / row.terms[x], rest)
            else:
                add_to(total, weight, {x: ONE})
        return total

    def _factor(self, x: Variable, source: RealRow) -> Terms:
        terms = {x: ONE}
        for _ in range(DEPTH):
            terms = self._expanded(terms, MOST_VARIABLES + 1, source)
        return terms

    def _rewritten(self, row: RealRow) -> RealRow | None:
        terms = self._expanded(row.terms, SHORT, row)
        products = {x: self.products[x] for x in terms if x in self.products}
        if all(first == second for first, second in products.values()):
            return None
        matrix: Matrix = defaultdict(dict)
        for x, factors in products.items():
            self.poll()
            weight = terms.pop(x)
            first, second = (self._factor(y, row) for y in factors)
            for one, other in (first, second), (second, first):
                for y, factor in one.items():
                    add_to(matrix[y], weight * factor / 2, other)
        linear = matrix.pop(CONSTANT, {})
        add_to(terms, 2 * ONE, {y: w / 2 if y == CONSTANT else w for y, w in linear.items()})
        matrix = {y: {z: w for z, w in own.items() if z != CONSTANT} for y, own in matrix.items()}
        squares = squares_of(matrix, self.poll) if len(matrix) <= MOST_VARIABLES else None
        if squares is None:
            return None
        terms |= {self._square(line, row.origin): weight for weight, line in squares}
        return row._replace(side=row.side - terms.pop(CONSTANT, ZERO), terms=terms)

    def _square(self, line: Terms, origin: int) -> Variable:
        reals = self.reals
        base, square = reals.new_variable(), reals.new_variable(ZERO)
        reals.rows.append(RealRow(line | {base: -ONE}, "=", ZERO, origin))
        reals.functions.append(RealFunction("product", square, [base, base], origin))
        return square

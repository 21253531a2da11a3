"""Where a row has all the terms that define a variable, give it that variable instead.

MiniZinc writes out `total[k] = total[k - 1] + x[k]` as the sum of all the `x`. With the chain put
back the rows are short, and a learnt clause can speak of a total, however that was made up.
"""

from fzn_engine.arrays import Exact
from fzn_engine.model.constants import LINEAR, NONE
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass, Workspace

LEAST_TERMS = 3  # of a sum that is worth replacing


class PartialSums(Pass):
    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        # The variables that sums define, each under that term of its sum which is used least.
        self.totals: dict[Variable, list[Variable]] = {}

    def run(self) -> None:
        """The longest rows go first, while the sums within them are still written out."""
        model = self.model
        self.space.count_uses()
        self.space.start_trial()
        for total in range(model.variable_count):
            row = model.definer.at[total]
            if row != NONE and model.length(row) > LEAST_TERMS and model.is_equation(row):
                self._file(total, row)
        rows = []
        for row in range(model.constraint_count if self.totals else 0):
            is_row = model.is_live.at[row] and model.kind.at[row] == LINEAR
            if is_row and model.length(row) >= LEAST_TERMS:
                rows.append((-model.length(row), row))
        for one in sorted(rows):
            if self.space.is_paying():
                self._shorten(one[1])

    def _file(self, total: Variable, row: int) -> None:
        model = self.model
        uses = self.space.use_count
        self.space.spend(20 + model.length(row))
        rarest: Variable = NONE
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            if x != total and (rarest == NONE or uses[x] < uses[rarest]):
                rarest = x
        if rarest != NONE and uses[rarest] > 1:
            self.totals.setdefault(rarest, []).append(total)

    def _shorten(self, row: int) -> None:
        model = self.model
        candidates = []
        total: Variable
        for i in range(model.start.at[row], model.end.at[row]):
            for total in self.totals.get(model.operand.at[i], []):
                length = model.length(model.definer.at[total])
                self.space.spend(5)
                if model.definer.at[total] != row and length <= model.length(row) + 1:
                    candidates.append((-length, total))
        self.space.spend(5 * model.length(row) + 20 * len(candidates))
        terms = model.terms(row) if candidates else {}
        count = len(terms)
        for one in sorted(candidates):
            if len(terms) >= LEAST_TERMS:
                self._substitute(row, terms, one[1])
        if len(terms) < count:
            for x, weight in terms.items():
                model.add_term(weight, x)
            model.replace_terms(row)
            self.space.changes += count - len(terms)

    def _substitute(self, row: int, terms: dict[Variable, int], total: Variable) -> None:
        """Change the terms and the row's sides, if the terms have a multiple of the total's sum."""
        model = self.model
        definer = model.definer.at[total]
        factor: Exact = self._factor(row, terms, total)
        summed = model.terms(definer) if factor else {}
        if total not in summed or total in terms or len(summed) <= LEAST_TERMS:
            return
        weight = summed.pop(total)
        if any([terms.get(x) != factor * summed[x] for x in summed]):
            return
        if self.space.is_safe(factor, weight) and self.space.take_from_sides(
            row, factor, model.most.at[definer]
        ):
            for x in summed:
                del terms[x]
            terms[total] = -factor * weight
            model.note_source(row, definer)

    def _factor(self, row: int, terms: dict[Variable, int], total: Variable) -> Exact:
        """0 if a term is missing, or if the row would lose the variable that it defines."""
        model = self.model
        definer = model.definer.at[total]
        factor: Exact = 0
        for i in range(model.start.at[definer], model.end.at[definer]):
            x = model.operand.at[i]
            self.space.spend(10)
            if x != total and model.weight.at[i]:
                if x not in terms or model.definer.at[x] == row:
                    return 0
                factor = terms[x] // model.weight.at[i]
        return factor

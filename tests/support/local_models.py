"""A model with its evaluator, and plain models for the searches that need no engine."""

from helpers import constrain, declare
from random_models import text_of

from fzn_engine.arrays import longs
from fzn_engine.local.domains import Domains
from fzn_engine.local.evaluator import Evaluator
from fzn_engine.local.state import State
from fzn_engine.local.wiring import Wiring
from fzn_engine.portfolio.local.propagator_measure import PropagatorMeasure
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_solve.translate.translation import translate


class Bench:
    def __init__(self, text):
        columns = read_columns(Source(text.encode(), "test.fzn"))
        self.model, outputs, *_ = translate(columns, lambda: None, print)
        self.numbers = list(outputs.variables.numbers)
        count = self.model.variable_count
        self.domains = Domains(self.model, self.model.low.at[:count], self.model.high.at[:count])
        self.state = State(Wiring(self.domains, lambda: None))
        self.evaluator = Evaluator(self.state, PropagatorMeasure(self.state))

    def words(self, values):
        return tuple(self.domains.word_of(list(v)) if isinstance(v, tuple) else v for v in values)

    def start_from(self, words):
        values = longs(self.model.variable_count)
        for x, word in zip(self.numbers, words):
            values[x] = word
        self.evaluator.start_from(values)

    def present(self):
        return tuple(self.state.cells[x] for x in self.numbers)


def numbered(letter, count, domain):
    names = [f"{letter}{i}" for i in range(count)]
    return names, declare(**dict.fromkeys(names, domain))


def tour(places):
    names, text = numbered("n", len(places), f"1..{len(places)}")
    costs, more = numbered("c", len(places), "0..100000")
    rows = [f"fzs_circuit({text_of(names)},1)"]
    for name, cost, here in zip(names, costs, places):
        lengths = [round(abs(here - there)) for there in places]
        rows.append(f"array_int_element({name},{lengths},{cost})")
    rows.append(f"int_lin_eq({[1] * len(costs) + [-1]},{text_of([*costs, 'total'])},0)")
    text += more + declare(total="0..10000000")
    return text + constrain(*rows) + "solve minimize total;"

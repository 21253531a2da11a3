"""Which variables are decided first, and how hard each is to place."""

from fzn_engine.arrays import doubles, flags, longs
from fzn_engine.local.arguments import Arguments
from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.constants import EARLY, LATE, TIME
from fzn_engine.model.constants import FIRST_GLOBAL, LINEAR, MANY, NONE, VARIABLE
from fzn_engine.model.kinds import CONFINED, COUNTED, LABEL, NAMES, RECORDS, RESULT, WEIGHT
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack

LEAST_TIME_WIDTH = 32
# The argument whose variables must be decided in their order.
SEQUENCES = {"regular": 0, "mdd": 0, "word_cost": 0, "value_chain": 1, "sequential_chain": 0}


class Decisions(Arguments):
    def __init__(self, box: Box) -> None:
        Arguments.__init__(self, box.model)
        count: int = box.model.variable_count
        self.box = box
        self.stage = flags(count, LATE)
        self.is_label = flags(count)  # its values are places or names, however many they are
        self.named_values = longs(count)  # those that a row asks about
        self.is_result = flags(count)
        self.is_position = flags(count)  # of a task or a box
        self.weight = doubles(count)  # how much of its constraints it takes
        self.cost = doubles(count)  # its weight in the objective
        self.group = longs(count, NONE)  # a row that makes exactly one of some Booleans true
        self.sequenced = Stack()
        self.circuits = Stack()
        self._read_model()

    def _read_model(self) -> None:
        model = self.model
        for constraint in range(model.constraint_count):
            if not self.box.wiring.is_used[constraint]:
                continue
            if model.kind.at[constraint] >= FIRST_GLOBAL:
                self._read_global(constraint)
            else:
                self._read_row(constraint)
        for goal in model.goals:
            self.is_result[goal.variable] = True
            for x, weight in goal.terms.items():
                self.cost[x] = weight
        for y in range(model.variable_count):
            self.stage[y] = self._stage_of(y)
        for row in range(model.constraint_count):
            if model.kind.at[row] == LINEAR and self.box.wiring.is_used[row]:
                self._postpone_orders(row)
                self._pass_weight_on(row)

    def _read_row(self, row: int) -> None:
        model = self.model
        if model.length(row) == 1 and model.least.at[row] == model.most.at[row]:
            self.named_values[model.operand.at[model.start.at[row]]] += 1
        total = 1.0
        is_choice: bool = model.is_equation(row) and model.most.at[row] == 1
        for term in range(model.start.at[row], model.end.at[row]):
            total += abs(model.weight.at[term])
            is_unit = model.weight.at[term] == 1 and model.is_binary(model.operand.at[term])
            is_choice = is_choice and is_unit
        for term in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[term]
            if is_choice and self.group[x] == NONE:
                self.group[x] = row
            if not model.is_equation(row):
                self.weight[x] += abs(model.weight.at[term]) * model.length(row) / total

    def _read_global(self, constraint: int) -> None:
        model = self.model
        name = NAMES[model.kind.at[constraint]]
        record = RECORDS[model.kind.at[constraint]]
        argument: int = 0
        role: int
        for key, role in record.roles.items():
            form = model.weight.at[model.start.at[constraint] + argument]
            word = self.word(constraint, argument)
            # Each of many elements would go through the same long array.
            if form == VARIABLE or (form == MANY + VARIABLE and name != "element"):
                is_position: bool = key == "starts" or ("diffn" in name and argument < 2)
                for place in range(self.length(word) if form & MANY else 1):
                    self._note(self.item(word, place) if form & MANY else word, role, is_position)
            argument += 1
        if name in SEQUENCES:
            self.sequenced.extend(model.array(self.word(constraint, SEQUENCES[name])))
        elif name.endswith("circuit"):
            self.circuits.push(constraint)
        elif record.places(WEIGHT):
            self._weigh_items(constraint, record.place(COUNTED), record.place(WEIGHT))

    def _note(self, x: Variable, role: int, is_position: bool) -> None:
        self.weight[x] += 1
        self.is_position[x] |= is_position
        if role & RESULT:
            self.is_result[x] = True
        elif role & (CONFINED | COUNTED | LABEL):
            self.is_label[x] = True

    def _weigh_items(self, constraint: int, counted: int, weighed: int) -> None:
        items = self.word(constraint, counted)
        for place in range(self.length(items)):
            self.weight[self.item(items, place)] += self.item(self.word(constraint, weighed), place)

    def _stage_of(self, x: Variable) -> int:
        box = self.box
        if box.is_fixed(x) or self.model.is_eliminated.at[x]:
            return LATE
        if self.is_position[x]:
            return TIME
        if self.is_result[x] or not self.model.is_decision.at[x]:
            return LATE
        if self.model.definer.at[x] != NONE and self.group[x] == NONE:
            return LATE
        return TIME if self.is_wide(x) else EARLY

    def is_wide(self, x: Variable) -> bool:
        width = self.box.domains.high[x] - self.box.domains.low[x]
        is_label = self.is_label[x] != 0 or 2 * self.named_values[x] > width
        return self.is_position[x] != 0 or (width >= LEAST_TIME_WIDTH and not is_label)

    def _pass_weight_on(self, row: int) -> None:
        """A variable weighs what the Booleans for its values do."""
        model = self.model
        if model.length(row) == 1 and model.is_reified(row):
            x = model.operand.at[model.start.at[row]]
            self.weight[x] += self.weight[model.when.at[row] >> 1]

    def _postpone_orders(self, row: int) -> None:
        """A Boolean that only says which of two times comes first follows from them."""
        model = self.model
        times: int = 0
        for term in range(model.start.at[row], model.end.at[row]):
            times += 1 if self.stage[model.operand.at[term]] == TIME else 0
        if times < 2:
            return
        self._postpone(model.when.at[row] >> 1)
        self._postpone(model.unless.at[row] >> 1)
        for term in range(model.start.at[row], model.end.at[row] if model.length(row) == 3 else 0):
            self._postpone(model.operand.at[term])

    def _postpone(self, x: Variable) -> None:
        if self.model.is_binary(x) and self.group[x] == NONE:
            self.stage[x] = LATE

"""Run the grammar's tables over a text: a longest-match scanner feeding an LALR parser."""

from collections.abc import Callable
from sys import intern

from fzn_parser.builder import Builder
from fzn_parser.column import Column, Ints, Text, ints_of, longs
from fzn_parser.columns import Columns
from fzn_parser.constants import ARRAY, BOOL, CALL, FLOAT, INT, SET
from fzn_parser.errors import Source
from fzn_parser.grammar import load_tables

END = 0
NO_TOKEN = -1
SKIPPED = -2
POLL_BYTES = 1 << 18

# The frequent rules, which `_act` tells apart by number. The others go by name.
NO_ACTION = 0
INTEGER = 1
REFERENCE = 2
MENTION = 3
NAME = 4
LIST = 5
PREDICATE_CALL = 6
ANNOTATION_CALL = 7
CONSTRAINT = 8
BARE_DECLARATION = 9
BY_NAME = 10
ACTIONS = {
    "integer": INTEGER,
    "reference": REFERENCE,
    "mention": MENTION,
    "name": NAME,
    "array": LIST,
    "call": PREDICATE_CALL,
    "annotation_call": ANNOTATION_CALL,
    "constraint": CONSTRAINT,
    "bare_declaration": BARE_DECLARATION,
}


class Reader:
    def __init__(self, source: Source, poll: Callable[[], None]) -> None:
        tables = load_tables()
        self.source = source
        self.text: Text = source.text
        self.poll = poll
        self.builder = Builder(source)

        self.transitions: Ints = ints_of(tables.transitions)
        self.accepts: Ints = ints_of(tables.accepts)
        self.token_start = 0
        self.token_end = 0
        self.shifted_end = 0  # where the last token that the parser took ends
        self.item_start = 0

        self.moves: Ints = ints_of(tables.moves)
        self.symbol_count: int = tables.symbol_count
        self.last_state: int = tables.last_state
        self.rule_lengths: Ints = ints_of(tables.rule_lengths)
        self.rule_symbols: Ints = ints_of(tables.rule_symbols)
        self.rule_names: list[str] = [intern(name) for name in tables.rule_names]
        self.rule_actions = longs(len(self.rule_names))
        for rule, name in enumerate(self.rule_names):
            self.rule_actions[rule] = NO_ACTION if name[0] == "_" else ACTIONS.get(name, BY_NAME)

        # The parser's stack: each phrase's state, place in the text, and first operand.
        self.depth = 0
        self.states = Column()
        self.offsets = Column()
        self.bases = Column()
        self._push(tables.first_state, 0, 0)

    def read(self) -> Columns:
        next_poll: int = POLL_BYTES
        token = self._scan()
        while True:
            state = self.states.at[self.depth - 1]
            if token == END and state == self.last_state:
                return self.builder.columns
            move = self.moves[state * self.symbol_count + token] if token != NO_TOKEN else 0
            if move < 0:
                self._reduce(-move - 1)
            elif move > 0:
                self._push(move - 1, self.token_start, self.builder.kinds.size)
                self.shifted_end = self.token_end
                token = self._scan()
                if self.token_end > next_poll:
                    next_poll += POLL_BYTES
                    self.poll()
            else:
                from fzn_parser.syntax_errors import syntax_error

                raise syntax_error(self.source, self.item_start, self.token_start)

    def _scan(self) -> int:
        """Move to the next token that is not space or a comment, and return its symbol."""
        size = len(self.text)
        token: int = SKIPPED
        end = self.token_end
        while token == SKIPPED:
            self.token_start = end
            if end == size:
                token = END
                break
            token = NO_TOKEN
            state: int = 1
            position = end
            while position < size:
                state = self.transitions[state * 256 + self.text[position]]
                if state == 0:
                    break
                position += 1
                if self.accepts[state] != NO_TOKEN:
                    token = self.accepts[state]
                    end = position
        self.token_end = end
        return token

    def _push(self, state: int, offset: int, base: int) -> None:
        if self.depth == self.states.size:
            self.states.append(0)
            self.offsets.append(0)
            self.bases.append(0)
        self.states.at[self.depth] = state
        self.offsets.at[self.depth] = offset
        self.bases.at[self.depth] = base
        self.depth += 1

    def _reduce(self, rule: int) -> None:
        offset = self.token_start
        base = self.builder.kinds.size
        if self.rule_lengths[rule]:
            self.depth -= self.rule_lengths[rule]
            offset = self.offsets.at[self.depth]
            base = self.bases.at[self.depth]
        if self.rule_actions[rule] != NO_ACTION:
            self._act(rule, base, offset)
        row = self.states.at[self.depth - 1] * self.symbol_count
        self._push(self.moves[row + self.rule_symbols[rule]] - 1, offset, base)

    def _act(self, rule: int, base: int, offset: int) -> None:
        action = self.rule_actions[rule]
        if action == INTEGER:
            self.builder.integer(offset, self.shifted_end)
        elif action == REFERENCE or action == MENTION:  # noqa: SIM109
            self.builder.reference(offset, self.shifted_end, action == MENTION)
        elif action == NAME:
            self.builder.name(offset, self.shifted_end)
        elif action == LIST:
            self.builder.array(ARRAY, base, offset)
        elif action == ANNOTATION_CALL:
            self.builder.array(CALL, base, offset)
        elif action == PREDICATE_CALL:
            self.builder.call(base, offset)
        elif action == CONSTRAINT:
            self.builder.constraint(base)
            self.item_start = self.shifted_end
        elif action == BARE_DECLARATION:
            self.builder.declaration(base, offset, False)
            self.item_start = self.shifted_end
        else:
            self._act_by_name(self.rule_names[rule], base, offset)

    def _act_by_name(self, rule: str, base: int, offset: int) -> None:
        builder = self.builder
        if rule == "variable_type":
            builder.variable_type()
        elif rule == "bool_type":
            builder.plain_type(BOOL)
        elif rule == "range":
            builder.interval(base)
        elif rule == "domain_type":
            builder.restricted_type(INT, base)
        elif rule in ("true", "false"):
            builder.push(BOOL, rule == "true")
        elif rule == "int_type":
            builder.plain_type(INT)
        elif rule == "array_type":
            builder.array_type(base)
        elif rule == "assigned_declaration":
            builder.declaration(base, offset, True)
            self.item_start = self.shifted_end
        elif rule == "enumeration":
            builder.enumeration(base)
        elif rule == "set_type":
            builder.plain_type(SET)
        elif rule == "universe_type":
            builder.restricted_type(SET, base)
        elif rule == "float_type":
            builder.plain_type(FLOAT)
        elif rule == "any_index":
            builder.push(INT, 0)
        elif rule == "access":
            builder.access(base, offset)
        elif rule == "float":
            builder.real(offset, self.shifted_end)
        elif rule == "infinity":
            builder.infinity(offset)
        elif rule == "string":
            builder.string(offset, self.shifted_end)
        elif rule == "predicate":
            builder.drop(base)
            self.item_start = self.shifted_end
        elif rule in ("satisfy", "minimize", "maximize"):
            builder.solve(rule, base, offset)

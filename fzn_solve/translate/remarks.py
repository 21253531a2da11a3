"""Read the annotations of variables and constraints."""

from collections.abc import Callable

from fzn_engine.arrays import longs
from fzn_engine.model.constants import BOUNDS_STRENGTH, DOMAIN_STRENGTH, NONE, VALUE_STRENGTH
from fzn_parser.constants import ATOM, CALL, VARIABLE
from fzn_solve.translate.declarations import Declarations

# What an annotation means to us. A positive number is a strength.
UNREAD = 0
NOTHING = -1
DEFINES = -2
MEANINGS = {
    **dict.fromkeys(["domain", "domain_propagation"], DOMAIN_STRENGTH),
    **dict.fromkeys(["bounds", "bounds_propagation"], BOUNDS_STRENGTH),
    "value_propagation": VALUE_STRENGTH,
    "defines_var": DEFINES,
}
# The compiler's notes to itself and to other tools, by how they start.
SILENT = (
    *("mzn_", "ctx_", "output", "promise_", "doc_comment", "is_defined_var", "var_is_introduced"),
    *("is_reverse_map", "add_to_output", "no_output", "no_cse", "maybe_partial", "computed_domain"),
    *("domain_change_constraint", "constraint_name", "expression_name", "annotated_expression"),
    *("array_check_form", "cache_result", "empty_annotation"),
)


class Remarks:
    def __init__(self, variables: Declarations, warn: Callable[[str], None]) -> None:
        self.variables = variables
        self.columns = variables.columns
        self.model = variables.model
        self.warn = warn
        self.meanings = longs(self.columns.symbols.kind.size)  # by symbol

    def read_all(self) -> None:
        columns = self.columns
        for variable in range(self.variables.count):
            self._read(columns.variable_annotations.at[variable], NONE)
        for i in range(columns.other_annotations.size):
            self._read(columns.other_annotations.at[i], NONE)
        for constraint in range(columns.constraint_symbol.size):
            self._read(columns.constraint_annotations.at[constraint], constraint)
        for variable in range(self.variables.count):
            if self.variables.definers[variable] == NONE:
                self.model.is_decision.at[self.variables.numbers[variable]] = True

    def _read(self, annotations: int, constraint: int) -> None:
        columns = self.columns
        start = columns.array_start.at[annotations]
        for node in range(start, start + columns.array_length.at[annotations]):
            head = node
            length: int = 1
            if columns.node_kind.at[node] == CALL:
                head = columns.array_start.at[columns.node_value.at[node]]
                length = columns.array_length.at[columns.node_value.at[node]]
            if columns.node_kind.at[head] != ATOM:
                continue
            meaning = self._meaning(columns.node_value.at[head])
            if constraint == NONE:
                continue
            if meaning > 0 and not self.model.strength.at[constraint]:
                self.model.strength.at[constraint] = meaning
            elif meaning == DEFINES and length == 2 and columns.node_kind.at[head + 1] & VARIABLE:
                self._note_definer(columns.node_value.at[head + 1], constraint)

    def _note_definer(self, variable: int, constraint: int) -> None:
        self.variables.definers[variable] = constraint
        if self.model.is_live.at[constraint]:  # and not just another name for it
            self.model.definer.at[self.variables.numbers[variable]] = constraint

    def _meaning(self, symbol: int) -> int:
        if self.meanings[symbol] == UNREAD:
            name = self.columns.symbols.name(symbol)
            self.meanings[symbol] = MEANINGS.get(name, NOTHING)
            if name not in MEANINGS and not name.startswith(SILENT):
                self.warn(f"ignoring the unknown annotation '{name}'")
        return self.meanings[symbol]

# Written by scripts/declare.py from the annotations of reader.py.
cimport cython

from fzn_parser.builder cimport Builder
from fzn_parser.column cimport Column
from fzn_parser.columns cimport Columns

cdef long ARRAY
cdef long BOOL
cdef long CALL
cdef long FLOAT
cdef long INT
cdef long SET
cdef long END
cdef long NO_TOKEN
cdef long SKIPPED
cdef long POLL_BYTES
cdef long NO_ACTION
cdef long INTEGER
cdef long REFERENCE
cdef long MENTION
cdef long NAME
cdef long LIST
cdef long PREDICATE_CALL
cdef long ANNOTATION_CALL
cdef long CONSTRAINT
cdef long BARE_DECLARATION
cdef long BY_NAME

@cython.final
cdef class Reader:
    cdef public object source
    cdef readonly const unsigned char[::1] text
    cdef public object poll
    cdef public Builder builder
    cdef readonly int[::1] transitions
    cdef readonly int[::1] accepts
    cdef public long token_start
    cdef public long token_end
    cdef public long shifted_end
    cdef public long item_start
    cdef readonly int[::1] moves
    cdef public long symbol_count
    cdef public long last_state
    cdef readonly int[::1] rule_lengths
    cdef readonly int[::1] rule_symbols
    cdef public list rule_names
    cdef readonly long[::1] rule_actions
    cdef public long depth
    cdef public Column states
    cdef public Column offsets
    cdef public Column bases
    @cython.locals(next_poll=cython.long)
    cpdef Columns read(self)
    @cython.locals(token=cython.long, state=cython.long)
    cdef inline long _scan(self) except? -99
    cdef inline object _push(self, long state, long offset, long base)
    cdef inline object _reduce(self, long rule)
    cdef inline object _act(self, long rule, long base, long offset)
    cdef inline object _act_by_name(self, object rule, long base, long offset)

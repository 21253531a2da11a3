# Written by scripts/declare.py from the annotations of translator.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_parser.columns cimport Columns
from fzn_solve.translate.checking cimport RuleFinder
from fzn_solve.translate.declarations cimport Declarations
from fzn_solve.translate.rule cimport Rule

cdef long ALWAYS
cdef long CONDITION
cdef long FIRST_GLOBAL
cdef long LIMIT
cdef long LINEAR
cdef long MANY
cdef long NEVER
cdef long NUMBER
cdef long UNLIMITED
cdef long ANY_INTEGER
cdef long ARRAY
cdef long VARIABLE
cdef long BELOW
cdef long EQUAL
cdef long OVER_FLOATS
cdef long PLAIN
cdef long REIFIED
cdef long SCALAR
cdef long SHARED_FROM
cdef long POLL_STEPS

@cython.final
cdef class Translator:
    cdef public Columns columns
    cdef public object poll
    cdef public Model model
    cdef public Declarations variables
    cdef public long count
    cdef public list rules
    cdef readonly unsigned char[::1] is_alias
    cdef public dict arrays
    cdef public list over_floats
    cdef public list orders
    cdef public long side
    cdef public long steps
    cpdef object translate(self)
    cdef inline object _step(self)
    cdef inline object _merge_if_alias(self, long constraint, Rule rule)
    @cython.locals(when=cython.long, unless=cython.long)
    cdef inline object _write(self, long constraint, Rule rule)
    cdef inline object _write_sum(self, Rule rule, long start, long last)
    cdef inline object _write_term(self, long weight, long node)
    cdef inline object _write_constant(self, long weight, long value)
    @cython.locals(length=cython.long)
    cdef inline object _write_booleans(self, long node, bint are_negated)
    cdef inline object _write_arguments(self, long constraint, Rule rule, long count)
    cdef inline object _write_argument(self, long node, long form)
    cdef inline long _word(self, long node, long form) except? -99
    cdef inline long _array(self, long array, long form) except? -99

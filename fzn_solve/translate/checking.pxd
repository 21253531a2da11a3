# Written by scripts/declare.py from the annotations of checking.py.
cimport cython

from fzn_parser.columns cimport Columns
from fzn_solve.translate.rule cimport Rule

cdef long ARRAY
cdef long ANY_LENGTH
cdef long SCALAR

@cython.final
cdef class RuleFinder:
    cdef public Columns columns
    cdef public dict known
    @cython.locals(rule=Rule)
    cpdef Rule rule(self, long constraint)
    cdef inline object _name(self, long constraint)
    cdef inline object _no_rule(self, long constraint, list rules)
    @cython.locals(is_array=cython.bint)
    cdef inline object _check_argument(self, long constraint, Rule rule, long position)
    @cython.locals(first=cython.long)
    cdef inline object _check_length(self, long constraint, Rule rule, long position)
    cdef inline object _bad_argument(self, long constraint, long position, object fault)

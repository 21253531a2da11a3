# Written by scripts/declare.py from the annotations of presolve.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.sums cimport Sum
from fzn_parser.columns cimport Columns
from fzn_solve.translate.rule cimport Rule
from fzn_solve.translate.scopes cimport Scopes
from fzn_solve.translate.translator cimport Translator
from fzn_solve.translate.variables cimport Variables

cdef long BOOL_VARIABLE
cdef long INT_VARIABLE
cdef long VARIABLE
cdef long EQUAL
cdef long PLAIN
cdef long REIFIED
cdef long SCALAR
cdef long UNEQUAL
cdef long LEAST_DISTINCT
cdef long LEAST_EXCLUSIVE
cdef long MOST_EDGES

@cython.final
cdef class Presolve:
    cdef public Translator translator
    cdef public Columns columns
    cdef public Variables variables
    cdef public Engine engine
    cpdef object simplify(self, Scopes scopes, bint with_cliques)
    @cython.locals(rule=Rule)
    cdef inline bint _is_open_comparison(self, long constraint) except -1
    @cython.locals(rule=Rule)
    cdef inline long _term_count(self, long constraint) except? -99
    @cython.locals(later=cython.bint, rule=Rule)
    cpdef object substitute_affine(self)
    cdef inline bint _substitute(self, long start, long which) except -1
    @cython.locals(rule=Rule, count=cython.long)
    cpdef object drop_unused_definitions(self, Scopes scopes)
    @cython.locals(earlier=cython.long, later=cython.long)
    cpdef object drop_duplicates(self)
    @cython.locals(rule=Rule, key=cython.long, first=cython.long, length=cython.long)
    cdef inline long _key(self, long constraint) except? -99
    cdef inline bint _are_same(self, long first, long second) except -1
    @cython.locals(distinct=object, exclusive=object, edges=cython.long)
    cpdef object merge_cliques(self)
    cdef inline object _replace(self, list constraints)
    @cython.locals(rule=Rule)
    cdef inline bint _add_distinct(self, object graph, long constraint) except -1
    @cython.locals(rule=Rule)
    cdef inline bint _add_exclusive(self, object graph, long constraint) except -1
    cpdef object bound_integers(self)

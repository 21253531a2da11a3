# Written by scripts/declare.py from the annotations of sharing.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.search.search cimport Search
from fzn_engine.stack cimport Stack

cdef long VIEW_BITS
cdef long VIEW_MASK
cdef long WIDE
cdef long WORK_PER_LITERAL
cdef long MOST_SAVED
cdef long AT_LEAST
cdef long EQUAL
cdef long UNEQUAL
cdef long LITERAL_WORDS

@cython.final
cdef class Sharing:
    cdef public long work_per_literal
    cdef public Search search
    cdef public Engine engine
    cdef public Store store
    cdef public long paid_until
    cdef public long variable_count
    cdef readonly long[::1] told
    cdef public long told_count
    cdef public Stack exports
    cdef public Stack news
    cpdef object solution(self)
    cpdef bint take_solution(self, object solution) except -1
    cpdef object collect(self)
    cdef inline object _tell_root(self)
    cdef inline object _note_new_variables(self)
    @cython.locals(x=cython.long)
    cdef inline bint _is_worth_telling(self, long view) except -1
    @cython.locals(start=cython.long, key=cython.long)
    cdef inline object _tell_shortest_clauses(self)
    @cython.locals(is_common=cython.bint)
    cdef inline bint _can_travel(self, long start) except -1
    cdef inline object _tell_clause(self, long start)
    cdef inline object _begin_clause(self, long size, long glue)
    @cython.locals(relation=cython.long)
    cdef inline object _tell_literal(self, long view, long value)
    @cython.locals(words="long[::1]", start=cython.long, end=cython.long, i=cython.long)
    cpdef object take_news(self, object news)
    cdef inline long _literal(self, long relation, long view, long value) except? -99
    cdef inline object _take_fact(self, long literal)

cdef long[::1] _words(object data)

# Written by scripts/declare.py from the annotations of clauses.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.core.watches cimport Watches
from fzn_engine.stack cimport Stack

cdef long BINARY
cdef long CLAUSE
cdef long CURSOR
cdef long HEADER
cdef long INLINE
cdef long LAST_USE
cdef long NO_ORIGIN
cdef long NONE
cdef long ORIGIN
cdef long SIZE
cdef long VIEW_BITS
cdef long VIEW_MASK
cdef long WIDE

@cython.final
cdef class Clauses:
    cdef public Store store
    cdef public Stack arena
    cdef public Watches watches
    cdef public long learnt_count
    cdef public long first_learnt
    cdef public long clock
    cdef public long failed_origin
    cpdef long add(self, Stack literals, long origin) except? -99
    cpdef long size(self, long clause) except? -99
    cpdef long first_literal(self, long clause) except? -99
    cpdef long origin(self, long clause) except? -99
    cpdef object note_use(self, long clause)
    cpdef long idle_time(self, long clause) except? -99
    cpdef long is_vivified(self, long clause) except? -99
    cpdef object note_vivified(self, long clause)
    cpdef long glue(self, long clause) except? -99
    cpdef object set_glue(self, long clause, long glue)
    cpdef long following(self, long clause) except? -99
    cpdef object list_binaries(self, long view, Stack found)
    cpdef object attach(self, long clause)
    @cython.locals(view=cython.long)
    cdef inline object _watch(self, long literal, long blocker, long clause)
    cdef inline long _value(self, long literal) except? -99
    cdef inline bint _is_true(self, long literal) except -1
    cdef inline bint _is_false(self, long literal) except -1
    cpdef bint visit(self, long view, long old, long new) except -1
    @cython.locals(other=cython.long, i=cython.long, end=cython.long)
    cdef inline bint _visit_list(self, long key, long view, long old, long new) except -1
    cdef inline bint _move_watch(self, long clause) except -1

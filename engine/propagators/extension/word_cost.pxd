# Written by scripts/declare.py from the annotations of word_cost.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator

cdef long COSTLY
cdef long FOREVER
cdef long LIMIT
cdef long NONE
cdef long TRUE

cdef class WordCost(Propagator):
    cdef readonly long[::1] xs
    cdef public long total
    cdef public long states
    cdef public long symbols
    cdef readonly long[::1] moves
    cdef readonly long[::1] costs
    cdef readonly long[::1] before
    cdef readonly long[::1] after
    @cython.locals(least=cython.long)
    cpdef bint propagate(self) except -1
    @cython.locals(is_within=cython.bint)
    cdef inline bint _had(self, long place, long symbol) except -1
    cdef inline object _go_forward(self, long forced_place, long forced)
    cdef inline object _step(self, long row, long symbol)
    cdef inline long _onward(self, long place, long state, long symbol) except? -99
    @cython.locals(least=cython.long)
    cdef inline long _least_with(self, long place, long symbol) except? -99
    cdef inline object _clear_after(self, long place)
    cdef inline object _let_in(self, long place, long symbol)
    @cython.locals(forced=cython.long)
    cpdef object explain(self, long tag, long view, long value)
    cdef inline object _explain_place(self, long place, long least)

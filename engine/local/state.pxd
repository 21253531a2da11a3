# Written by scripts/declare.py from the annotations of state.py.
cimport cython

from fzn_engine.local.domains cimport Domains
from fzn_engine.local.wiring cimport Wiring
from fzn_engine.model.model cimport Model

cdef long FIRST_GLOBAL
cdef long NONE

@cython.final
cdef class State:
    cdef public Wiring wiring
    cdef public Model model
    cdef public Domains domains
    cdef readonly long[::1] cells
    cdef public long sums
    cdef readonly long[::1] trail
    cdef public long trail_size
    cdef public long work
    cdef readonly unsigned char[::1] is_test
    cdef readonly int[::1] definer
    cdef readonly int[::1] depth
    cdef readonly int[::1] first_waiting
    cdef readonly int[::1] next_waiting
    cdef readonly unsigned char[::1] is_waiting
    cdef public long waiting_count
    cdef public long least_depth
    cpdef object write(self, long cell, long value)
    cpdef object undo(self)
    cpdef object assign(self, long x, long value)
    @cython.locals(held=cython.bint, holds=cython.bint)
    cdef inline object _add_to_sum(self, long row, long change)
    cpdef object add_to_tally(self, long constraint, long value, long weight)
    cpdef long tally(self, long constraint, long value) except? -99
    cpdef bint is_true(self, long condition) except -1
    cpdef long offer(self, long constraint, long x, long value) except? -99
    cpdef object wake(self, long constraint)
    cpdef long take_waiting(self) except? -99
    cpdef object reset(self, long[::1] values)

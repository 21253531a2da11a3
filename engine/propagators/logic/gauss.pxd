# Written by scripts/declare.py from the annotations of gauss.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.resting cimport Resting

cdef long NONE
cdef long TRUE
cdef long MOST_REST

cdef class Gauss(Resting):
    cdef readonly long[::1] literals
    cdef public long bits
    cdef public long height
    cdef public long width
    cdef readonly long[::1] words
    cdef readonly long[::1] basic
    cdef readonly long[::1] free
    cdef readonly long[::1] true
    cpdef bint check(self) except -1
    @cython.locals(bit=cython.long)
    cdef inline object _read_literals(self)
    cdef inline object _change_basis(self, long row)
    cdef inline object _eliminate(self, long row, long k, long bit)
    @cython.locals(forced=cython.long, ones=cython.long)
    cdef inline bint _check_row(self, long row) except -1
    cdef inline object _because_of_row(self, long row, long forced)

@cython.locals(place=cython.long)
cdef long _lowest_place(long word) except? -99

@cython.locals(shift=cython.long)
cdef bint _is_odd(long word) except -1

# Written by scripts/declare.py from the annotations of premises.py.
cimport cython

from fzn_engine.core.store cimport Store

cdef long FOREVER
cdef long NONE
cdef long VIEW_MASK

@cython.final
cdef class Premises:
    cdef public Store store
    cdef public bint wanted
    cdef public long moment
    cdef public long count
    cdef readonly int[::1] views
    cdef readonly long[::1] values
    cpdef long min(self, long x) except? -99
    cpdef long max(self, long x) except? -99
    cpdef bint held(self, long literal) except -1
    cpdef bint denied(self, long literal) except -1
    cpdef bint was_removed(self, long x, long value) except -1
    cpdef object at_least(self, long view, long value)
    cpdef object at_most(self, long x, long value)
    cpdef object true(self, long literal)
    cpdef object false(self, long literal)
    cpdef object lower_bound(self, long x)
    cpdef object both_bounds(self, long x)
    @cython.locals(inner=cython.bint)
    cpdef object equal(self, long x, long value)
    cpdef object not_equal(self, long x, long value)
    cpdef object holes(self, long x, long low, long high)
    cpdef object domain(self, long x)
    cpdef long record(self) except? -99
    cpdef long note(self, long first, long second) except? -99
    cpdef object recall(self, long tag)

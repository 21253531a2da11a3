# Written by scripts/declare.py from the annotations of sides.py.
cimport cython

from fzn_engine.core.premises cimport Premises
from fzn_engine.core.store cimport Store

cdef long FOREVER
cdef long LIMIT
cdef long EXACT
cdef double LEAST_STEP
cdef double LEAST_OPEN_STEP
cdef double NARROWEST
cdef double FARTHEST_OPEN

@cython.final
cdef class Sides:
    cdef public Premises because
    cdef public Store store
    cdef public long count
    cdef public long real_count
    cdef public double unit
    cdef readonly long[::1] views
    cdef readonly double[::1] declared
    cdef readonly long[::1] last_bounds
    cdef readonly double[::1] last_values
    cpdef double value_of(self, long side, long bound) except? -99
    cpdef long bound_for(self, long side, double value) except? -99
    cpdef double least(self, long side) except? -99
    cpdef double least_at_root(self, long side) except? -99
    cdef inline double _remembered(self, long place, long bound) except? -99
    cpdef object interval(self, long column)
    cpdef object read(self, double[::1] now, double[::1] at_root)
    cpdef bint narrow(self, long side, double value, long reason, long tag) except -1
    cpdef object because_of(self, long side)

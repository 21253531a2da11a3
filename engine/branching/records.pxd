# Written by scripts/declare.py from the annotations of records.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.randomness cimport Random

cdef long NONE
cdef long MOST_PARTS
cdef long FEWEST_PARTS
cdef long RECORD_BUDGET
cdef long WIDE_PARTS

@cython.final
cdef class ValueRecords:
    cdef public Store store
    cdef public double blend
    cdef public object part_limit
    cdef readonly long[::1] first
    cdef readonly long[::1] end
    cdef public long size
    cdef readonly long[::1] low
    cdef readonly long[::1] high
    cdef readonly long[::1] count
    cdef readonly double[::1] mean
    cdef readonly double[::1] squares
    cdef inline object _add(self, long low, long high)
    @cython.locals(step=cython.long)
    cpdef object allocate(self, long x)
    cpdef long find(self, long x, long value) except? -99
    cpdef object observe(self, long record, double sample)
    cpdef double variance(self, long record) except? -99
    cpdef long values_left(self, long x, long record) except? -99
    @cython.locals(best=cython.long, ties=cython.long)
    cpdef long least(self, long x, Random randomness) except? -99

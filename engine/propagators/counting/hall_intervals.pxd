# Written by scripts/declare.py from the annotations of hall_intervals.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.sorting cimport Ordering

cdef long COSTLY
cdef long FOREVER
cdef long TRUE

cdef class HallIntervals(Propagator):
    cdef public long size
    cdef readonly long[::1] xs
    cdef public Ordering by_min
    cdef public Ordering by_max
    cdef readonly long[::1] bucket_of
    cdef readonly long[::1] start
    cdef readonly long[::1] taken
    cdef readonly long[::1] overflow
    cdef readonly long[::1] run_first
    cdef public long hall_count
    cdef readonly long[::1] hall_low
    cdef readonly long[::1] hall_high
    cpdef bint propagate(self) except -1
    @cython.locals(count=cython.long)
    cdef inline object _make_buckets(self)
    cdef inline long _open_bucket(self, long bucket) except? -99
    cdef inline long _place(self, long bucket) except? -99
    cdef inline object _add_hall_interval(self, long low, long high)
    @cython.locals(first=cython.long)
    cdef inline bint _leave_hall_interval(self, long i) except -1
    @cython.locals(count=cython.long)
    cdef inline object _explain_interval(self, long i, long high)

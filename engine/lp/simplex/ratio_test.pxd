# Written by scripts/declare.py from the annotations of ratio_test.py.
cimport cython

cdef long NONE
cdef double DUAL_TOLERANCE
cdef double INFINITE

@cython.final
cdef class RatioTest:
    cdef public long count
    cdef readonly long[::1] column
    cdef readonly double[::1] pivot
    cdef readonly double[::1] slack
    cdef readonly double[::1] width
    cdef public long flip_count
    cdef public long touched
    cpdef object add(self, long column, double pivot, double slack, double width)
    cpdef long choose(self, double violation) except? -99
    @cython.locals(end=cython.long)
    cdef inline long _within_reach(self, double violation) except? -99
    @cython.locals(step=double)
    cdef inline double _next_step(self, long start, long end) except? -99
    cdef inline long _gather(self, long start, long end, double step) except? -99
    cdef inline double _gain(self, long start, long end) except? -99
    cdef inline long _largest(self, long start, long end) except? -99

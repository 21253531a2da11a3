# Written by scripts/declare.py from the annotations of glue_trend.py.
cimport cython

cdef double RECENT
cdef double USUAL
cdef double MARGIN
cdef long LEAST_GAP

@cython.final
cdef class GlueTrend:
    cdef public double recent
    cdef public double usual
    cdef public long count
    cdef public long restarted_at
    cpdef object note(self, long glue)
    cpdef bint is_rising(self) except -1

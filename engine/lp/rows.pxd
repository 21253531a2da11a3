# Written by scripts/declare.py from the annotations of rows.py.
cimport cython

from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.stack cimport Stack

cdef long ENDLESS
cdef long WIDE_COLUMN

@cython.final
cdef class Rows:
    cdef public ColumnTable columns
    cdef public long count
    cdef public Stack start
    cdef public Stack column
    cdef public Stack weight
    cdef public Stack least
    cdef public Stack most
    cdef readonly double[::1] norm
    cdef readonly double[::1] magnitude
    cpdef object add_term(self, long weight, long column)
    cpdef long close(self, long least, long most) except? -99
    cpdef object measure(self, long row)
    cpdef long length(self, long row) except? -99
    cpdef double activity(self, long row, double[::1] point) except? -99
    cpdef double slack(self, long row, double[::1] point) except? -99

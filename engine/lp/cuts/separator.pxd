# Written by scripts/declare.py from the annotations of separator.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.lp.program cimport Program
from fzn_engine.lp.rows cimport Rows

cdef long ENDLESS
cdef double FRACTION
cdef double LEAST_DEPTH
cdef long MOST_CUTS

cdef class Separator:
    cdef public Program program
    cdef public Rows rows
    cdef public ColumnTable columns
    cdef public Store store
    cdef readonly double[::1] point
    cdef public object seen
    cdef public long found
    cdef public long work_limit
    cpdef long run(self, long work) except? -99
    cpdef object separate(self)
    cpdef bint may_go_on(self) except -1
    cpdef double fraction(self, long column) except? -99
    cpdef double side_value(self, long side) except? -99
    cpdef double mark_value(self, long mark) except? -99
    @cython.locals(terms=dict, weight=cython.long, mark=cython.long)
    cpdef bint offer_on_marks(self, list marks, long most) except -1
    @cython.locals(terms=dict, side=cython.long)
    cpdef bint offer_on_sides(self, dict weights, object most) except -1
    @cython.locals(is_tame=cython.bint, divisor=object, column=cython.long)
    cpdef bint offer(self, dict weights, object most) except -1

# Written by scripts/declare.py from the annotations of pseudo_costs.py.
cimport cython

from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.lp.program cimport Program
from fzn_engine.lp.propagator cimport Relaxed
from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.stepper cimport Stepper

cdef long NONE
cdef double FRACTION
cdef long OPTIMAL

cdef class PseudoCosts(Brancher):
    cdef public Relaxed relaxed
    cdef public Program program
    cdef public ColumnTable columns
    cdef public bint is_diving
    cdef readonly double[::1] rises
    cdef readonly double[::1] counts
    cdef public double mean
    cdef public long observations
    cdef public long side
    cdef public double distance
    cdef public double value_before
    cpdef long decide(self) except? -99
    cdef inline double _expected(self, long side) except? -99
    @cython.locals(best=cython.long)
    cdef inline long _best_column(self) except? -99
    cdef inline bint _is_inside(self, long column) except -1
    @cython.locals(goes_up=cython.bint, below=cython.long)
    cdef inline long _branch(self, long column) except? -99
    cdef inline long _push(self, long side, long value) except? -99
    @cython.locals(is_free=cython.bint, chosen=cython.long)
    cdef inline long _follow_point(self) except? -99
    cpdef object after_step(self)

cdef double _nearest(double value) except? -99

# Written by scripts/declare.py from the annotations of dual.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.simplex.basis cimport Basis
from fzn_engine.lp.simplex.factor cimport Factor
from fzn_engine.lp.simplex.matrix cimport Matrix
from fzn_engine.lp.simplex.ratio_test cimport RatioTest
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long CUT_OFF
cdef long INFEASIBLE
cdef double LARGE_MOVE
cdef long OPTIMAL
cdef double TINY
cdef long UNFINISHED
cdef double LEAST_PIVOT
cdef double LEAST_EDGE
cdef double NUDGE

@cython.final
cdef class Simplex:
    cdef public Store store
    cdef public Basis basis
    cdef public Matrix matrix
    cdef public Factor factor
    cdef public RatioTest ratios
    cdef readonly double[::1] true_cost
    cdef public Stack costly
    cdef public long pivots
    cdef readonly double[::1] multipliers
    cdef public Stack multiplied
    cdef public double ray_sign
    cdef readonly double[::1] pivot_row
    cdef readonly unsigned char[::1] is_priced
    cdef public Stack priced
    cdef readonly double[::1] entering
    cdef public Stack changed
    cpdef object set_cost(self, long column, double cost, double width)
    cpdef double objective(self) except? -99
    cpdef long solve(self, long work, double cutoff) except? -99
    cdef inline long _iterate(self, long work_limit, double cutoff) except? -99
    cpdef object find_duals(self)
    cpdef object find_inverse_row(self, long row)
    cdef inline object _solve_for_multipliers(self)
    @cython.locals(count=cython.long)
    cdef inline object _list_nonzeros(self, double[::1] vector, Stack rows)
    @cython.locals(best=cython.long)
    cdef inline long _leaving_row(self) except? -99
    cdef inline bint _step(self, long row) except -1
    cdef inline double _priced_value(self, long column) except? -99
    @cython.locals(count=cython.long, touched=cython.long)
    cdef inline object _price(self)
    cdef inline object _offer(self, long column, double value)
    cdef inline object _solve_entering(self, long column)
    cdef inline object _update_duals(self, long row, long column)
    cdef inline object _update_edges(self, long row, long column)
    cdef inline object _exchange(self, long row, long column)

# Written by scripts/declare.py from the annotations of basis.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.simplex.factor cimport Factor
from fzn_engine.lp.simplex.matrix cimport Matrix

cdef double DUAL_TOLERANCE
cdef double INFINITE
cdef double LARGE_MOVE
cdef double PRIMAL_TOLERANCE
cdef double TINY

@cython.final
cdef class Basis:
    cdef public Store store
    cdef public Matrix matrix
    cdef public Factor factor
    cdef public double tolerance
    cdef public bint is_stale
    cdef public bint has_moved
    cdef public bint is_noisy
    cdef readonly double[::1] low
    cdef readonly double[::1] high
    cdef readonly double[::1] value
    cdef readonly double[::1] cost
    cdef readonly double[::1] shift
    cdef readonly double[::1] reduced
    cdef readonly double[::1] direction
    cdef readonly double[::1] edge
    cdef readonly unsigned char[::1] is_basic
    cdef readonly long[::1] row_of
    cdef readonly double[::1] excess
    cdef readonly double[::1] moves
    cpdef object close_row(self, double least, double most)
    cdef inline object _grow(self)
    cpdef object keep_rows(self, unsigned char[::1] is_kept)
    cpdef object set_bounds(self, long column, double low, double high)
    @cython.locals(at_high=cython.bint)
    cdef inline object _seat(self, long column)
    cpdef object cancel_reduced_cost(self, long column)
    cpdef object move(self, long column, bint to_high)
    cpdef object catch_up(self)
    cpdef object measure(self, long row)
    cpdef object refactor(self)
    @cython.locals(duals="double[::1]")
    cdef inline object _price(self)

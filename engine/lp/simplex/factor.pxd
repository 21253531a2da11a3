# Written by scripts/declare.py from the annotations of factor.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.simplex.etas cimport Etas
from fzn_engine.lp.simplex.matrix cimport Matrix
from fzn_engine.stack cimport Stack

cdef long NONE
cdef double TINY
cdef double THRESHOLD
cdef double LEAST_PIVOT

@cython.final
cdef class Factor:
    cdef public Matrix matrix
    cdef public Store store
    cdef public Etas lower
    cdef public Etas upper
    cdef public Etas lower_by_rows
    cdef public Etas upper_by_rows
    cdef public Etas updates
    cdef readonly long[::1] basis
    cdef public long cost
    cdef public long update_cost
    cdef readonly int[::1] order
    cdef public long pivot_count
    cdef public long first_kernel_eta
    cdef readonly int[::1] row_count
    cdef readonly int[::1] column_count
    cdef readonly double[::1] dense
    cdef readonly unsigned char[::1] is_listed
    cdef public Stack listed
    cdef public Stack singletons
    cpdef object solve(self, double[::1] x)
    cpdef object solve_transposed(self, double[::1] x)
    cdef inline object _count_work(self)
    cpdef object replace(self, long row, long column, double[::1] solved, Stack nonzeros)
    cpdef bint is_worn(self) except -1
    @cython.locals(kernel="long[::1]")
    cpdef object build(self, unsigned char[::1] is_basic)
    cdef inline object _start(self, unsigned char[::1] is_basic)
    cdef inline object _note_pivot(self, long row, long column)
    cdef inline object _peel_columns(self)
    cdef inline object _peel_rows(self)
    cdef inline long[::1] _kernel(self)
    @cython.locals(is_sound=cython.bint)
    cdef inline bint _eliminate(self, long column, long row) except -1
    cdef inline object _reduce(self, long column)
    cdef inline object _add(self, long row, double value)
    @cython.locals(is_stable=cython.bint, best=cython.long)
    cdef inline long _best_row(self) except? -99

# Written by scripts/declare.py from the annotations of program.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.lp.combination cimport Combination
from fzn_engine.lp.rows cimport Rows
from fzn_engine.lp.simplex.basis cimport Basis
from fzn_engine.lp.simplex.dual cimport Simplex
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long ENDLESS
cdef double INFINITE
cdef long OPTIMAL
cdef long UNFINISHED
cdef double WIDEST
cdef double LEAST_VIOLATION
cdef long LEAST_ROUND
cdef long MOST_IDLE
cdef long MOST_IDLE_IN_TREE
cdef long SLACK_IDLENESS
cdef long WAITING
cdef long LOADED
cdef long DROPPED

@cython.final
cdef class Program:
    cdef public Rows rows
    cdef public ColumnTable columns
    cdef public Store store
    cdef public long goal
    cdef public long width
    cdef public long first_cut
    cdef public Simplex simplex
    cdef public Basis basis
    cdef public Combination combination
    cdef readonly double[::1] scale
    cdef public double cost_scale
    cdef readonly long[::1] bounds
    cdef readonly double[::1] point
    cdef readonly unsigned char[::1] state
    cdef public Stack loaded
    cdef readonly double[::1] row_scale
    cdef public Stack idle
    cdef public long next_look
    @cython.locals(costs="double[::1]")
    cdef inline object _set_costs(self)
    cpdef double objective(self) except? -99
    cpdef double reduced_cost(self, long column) except? -99
    cpdef object follow_bounds(self)
    cdef inline object _set_bounds(self, long column, double low, double high)
    @cython.locals(cutoff=double)
    cpdef long solve(self, long work) except? -99
    cpdef bint combine_duals(self) except -1
    cpdef bint combine_ray(self) except -1
    cdef inline object _propose(self, double factor)
    @cython.locals(violations="double[::1]", count=cython.long, worst="long[::1]")
    cdef inline bint _look_at_pool(self) except -1
    cpdef object load(self, long row)
    cpdef bint is_tight(self, long place) except -1
    @cython.locals(is_spent=cython.bint, is_kept="unsigned char[::1]", kept=cython.long)
    cdef inline object _unload_idle_rows(self)

cdef long[::1] _largest(double[::1] values, long count)

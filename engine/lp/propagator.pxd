# Written by scripts/declare.py from the annotations of propagator.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.lp.combination cimport Combination
from fzn_engine.lp.program cimport Program
from fzn_engine.stack cimport Stack

cdef long LIMIT
cdef long NONE
cdef long SLOW
cdef long INFEASIBLE
cdef double INFINITE
cdef long OPTIMAL
cdef long UNFINISHED
cdef double ROOM
cdef long SIDE
cdef long VALUE
cdef long WEIGHT
cdef long COST
cdef long TERM

cdef class Relaxed(Propagator):
    cdef public Engine engine
    cdef public Program program
    cdef public ColumnTable columns
    cdef public Combination row
    cdef public bint fixes_columns
    cdef public long budget
    cdef public long outcome
    cdef public double value
    cdef public double root_value
    cdef public long conflicts
    cdef public long spent
    cdef public long row_number
    cdef public long propagated
    cdef public long last_pivots
    cdef public double last_gap
    cdef public long recorded_row
    cdef public Stack kept
    cpdef object wake(self, long budget)
    cpdef bint propagate(self) except -1
    @cython.locals(is_same=cython.bint)
    cdef inline bint _conclude(self) except -1
    cdef inline long _side(self, long column) except? -99
    @cython.locals(is_wanted=cython.bint)
    cdef inline bint _propagate_row(self) except -1
    cdef inline bint _limit(self, long column, long slack) except -1
    cdef inline object _record_row(self)
    cdef inline long _tag(self, long side, long slack) except? -99
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(count=cython.long)
    cdef inline long _drop(self, long excess, long most) except? -99

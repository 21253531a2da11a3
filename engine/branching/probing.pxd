# Written by scripts/declare.py from the annotations of probing.py.
cimport cython

from fzn_engine.branching.phase cimport Phase
from fzn_engine.branching.selection cimport AnyFree
from fzn_engine.branching.values cimport AnyValue
from fzn_engine.core.store cimport Store
from fzn_engine.randomness cimport Random
from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.brancher cimport InTurn
from fzn_engine.search.search cimport Search

cdef long FOREVER
cdef long ASSIGN

@cython.final
cdef class Prober:
    cdef public Search search
    cdef public Store store
    cdef public long budget
    cdef public long work_limit
    cdef public AnyFree variables
    cdef public AnyValue values
    cdef public InTurn brancher
    cpdef object start(self)
    cpdef bint may_go_on(self) except -1
    cpdef object dive(self, Random randomness)
    cpdef object warm_up(self, long dives, Random randomness)
    @cython.locals(fails=cython.bint)
    cpdef bint try_part(self, long x, long low, long high) except -1

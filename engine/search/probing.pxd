# Written by scripts/declare.py from the annotations of probing.py.
cimport cython

from engine.core.store cimport Store
from engine.search.brancher cimport Brancher
from engine.search.brancher cimport InTurn
from engine.search.phase cimport Phase
from engine.search.randomness cimport Random
from engine.search.search cimport Search
from engine.search.selection cimport AnyFree
from engine.search.values cimport AnyValue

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
    cpdef object forbid(self, long x, long low, long high)

# Written by scripts/declare.py from the annotations of vsids.py.
cimport cython

from fzn_engine.branching.heap cimport ActivityHeap
from fzn_engine.core.learning.analysis cimport Analysis
from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.stepper cimport Stepper

cdef long NONE
cdef double DECAY

cdef class Vsids(Brancher):
    cdef public Analysis analysis
    cdef public Preferences preferences
    cdef public double increment
    cdef public long conflicts
    cdef public ActivityHeap heap
    cdef readonly long[::1] pivot
    cdef readonly long[::1] bumped_at
    cdef readonly int[::1] next_parked
    cdef readonly int[::1] parked
    cpdef object on_conflict(self)
    cdef inline object _bump(self, long variable, long pivot)
    cdef inline object _grow(self, long count)
    cpdef object on_backtrack(self, long level)
    @cython.locals(x=cython.long)
    cpdef long decide(self) except? -99
    cdef inline object _park(self, long variable, long view, long value)

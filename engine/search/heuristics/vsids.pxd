# Written by scripts/declare.py from the annotations of vsids.py.
cimport cython

from engine.core.analysis cimport Analysis
from engine.search.brancher cimport Brancher
from engine.search.heap cimport ActivityHeap
from engine.search.preferences cimport Preferences
from engine.search.stepper cimport Stepper

cdef long NONE
cdef long BUCKETS
cdef double DECAY

cdef class Vsids(Brancher):
    cdef public Analysis analysis
    cdef public Preferences preferences
    cdef public double increment
    cdef public double decay
    cdef public long buckets
    cdef public ActivityHeap heap
    cdef readonly int[::1] first_atom
    cdef readonly long[::1] base
    cdef readonly unsigned char[::1] shift
    cdef readonly int[::1] atom_variable
    cdef readonly long[::1] pivot
    cdef readonly long[::1] bumped_at
    cdef public long conflicts
    cdef readonly int[::1] next_parked
    cdef readonly int[::1] parked
    cpdef object on_conflict(self)
    cpdef object bump(self, long x, long pivot)
    cdef inline object _make_atoms(self, long x)
    cpdef object on_backtrack(self, long level)
    @cython.locals(x=cython.long)
    cpdef long decide(self) except? -99
    cdef inline object _park(self, long atom, long view, long value)

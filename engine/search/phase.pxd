# Written by scripts/declare.py from the annotations of phase.py.
cimport cython

from engine.search.brancher cimport Brancher
from engine.search.culprits cimport Culprits
from engine.search.heuristic cimport Heuristic
from engine.search.selection cimport Selection
from engine.search.stepper cimport Stepper
from engine.search.values cimport ValueChoice

cdef long NONE
cdef long ASSIGN
cdef long EXCLUDE
cdef long HUGE
cdef long SPLIT

cdef class Phase(Brancher):
    cdef public Selection selection
    cdef public ValueChoice values
    cdef public long style
    cdef public Heuristic heuristic
    cdef public Culprits culprits
    cpdef long decide(self) except? -99
    cdef inline long _first_branch(self, long x, long value) except? -99
    cdef inline long _end_of_first_run(self, long x) except? -99

# Written by scripts/declare.py from the annotations of phase.py.
cimport cython

from fzn_engine.branching.culprits cimport Culprits
from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.branching.selection cimport Selection
from fzn_engine.branching.values cimport ValueChoice
from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.stepper cimport Stepper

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

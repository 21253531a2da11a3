# Written by scripts/declare.py from the annotations of selection.py.
cimport cython

from fzn_engine.branching.changes cimport Changes
from fzn_engine.branching.changes cimport VariableSet
from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.core.store cimport Store
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Listener
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long RANKING_FROM

cdef class Selection(Listener):
    cdef public Store store
    cdef readonly long[::1] candidates
    cdef public long size
    cdef public long cell
    cpdef long choose(self) except? -99

cdef class AnyFree(Selection):
    cdef public Random randomness
    @cython.locals(chosen=cython.long)
    cpdef long choose(self) except? -99

cdef class Scored(Selection):
    cdef public Heuristic heuristic
    cdef readonly long[::1] precedence
    cpdef object shuffle(self)
    cpdef object on_restart(self)

cdef class Scan(Scored):
    cdef public Stack tied
    cdef inline long _drop_fixed(self) except? -99
    @cython.locals(best=cython.long)
    cpdef long choose(self) except? -99

cdef class Ranking(Scored):
    cdef public Changes changes
    cdef public VariableSet stale
    cdef readonly int[::1] place
    cdef readonly double[::1] scores
    cdef readonly long[::1] winner
    cpdef object on_restart(self)
    cdef inline long _play(self, long node) except? -99
    cdef inline object _update(self, Stack variables)
    cpdef long choose(self) except? -99

cdef long _scrambled(long x, long salt) except? -99

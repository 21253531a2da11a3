# Written by scripts/declare.py from the annotations of selection.py.
cimport cython

from engine.core.stack cimport Stack
from engine.core.store cimport Store
from engine.search.changes cimport Changes
from engine.search.changes cimport VariableSet
from engine.search.heuristic cimport Heuristic
from engine.search.randomness cimport Random
from engine.search.stepper cimport Listener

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

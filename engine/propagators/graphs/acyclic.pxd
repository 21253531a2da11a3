# Written by scripts/declare.py from the annotations of acyclic.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.propagators.graphs.arcs cimport Arcs
from fzn_engine.propagators.incremental cimport Incremental
from fzn_engine.stack cimport Stack

cdef long LINEAR
cdef long NONE
cdef long TRUE

@cython.final
cdef class Closure:
    cdef public Store store
    cdef readonly long[::1] literal
    cdef readonly long[::1] first
    cdef readonly long[::1] arcs
    cdef readonly long[::1] near
    cdef readonly long[::1] far
    cdef public Stack nodes
    cdef readonly long[::1] via
    cdef readonly long[::1] stamps
    cdef public long stamp
    cpdef bint has(self, long node) except -1
    @cython.locals(k=cython.long)
    cpdef object fill(self, long start)
    cdef inline object _add(self, long node, long via)

cdef class Acyclic(Incremental):
    cdef public Arcs arcs
    cdef public Closure after
    cdef public Closure before
    cpdef bint propagate(self) except -1
    cdef inline bint _bar_ways_back(self, long chosen) except -1
    cdef inline object _because_of_path(self, Closure closure, long node)

# Written by scripts/declare.py from the annotations of matching.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.counting.seating cimport Seating
from fzn_engine.propagators.graphs.components cimport Components

cdef long NONE
cdef long SLOW
cdef long TRUE

cdef class Matching(Propagator):
    cdef public long size
    cdef public Seating seating
    cdef public Components graph
    cdef readonly unsigned char[::1] escapes
    cdef readonly unsigned char[::1] sees_free_value
    cdef readonly long[::1] reason_of
    cpdef bint propagate(self) except -1
    cdef inline object _add_edges(self, long i)
    cdef inline object _find_components(self)
    cdef inline bint _prune(self) except -1
    @cython.locals(k=cython.long)
    cdef inline long _record_hall_set(self, long root) except? -99

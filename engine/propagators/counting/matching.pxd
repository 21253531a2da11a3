# Written by scripts/declare.py from the annotations of matching.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.graphs.components cimport Components
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long SLOW
cdef long TRUE

cdef class Matching(Propagator):
    cdef public long size
    cdef readonly long[::1] xs
    cdef readonly long[::1] values
    cdef readonly long[::1] options
    cdef readonly long[::1] first_option
    cdef readonly long[::1] value_of
    cdef readonly long[::1] holder_of
    cdef public Components graph
    cdef readonly unsigned char[::1] escapes
    cdef readonly unsigned char[::1] sees_free_value
    cdef readonly long[::1] reason_of
    cdef public Stack reached
    cdef readonly long[::1] came_from
    cdef readonly long[::1] stamps
    cdef public long stamp
    cdef inline bint _has(self, long i, long value) except -1
    cpdef bint propagate(self) except -1
    cdef inline object _reach(self, long i)
    cdef inline object _start_from(self, long i)
    @cython.locals(k=cython.long)
    cdef inline bint _augment(self, long root) except -1
    cdef inline object _shift(self, long i, long value)
    cdef inline object _find_components(self)
    cdef inline bint _prune(self) except -1
    @cython.locals(k=cython.long)
    cdef inline long _record_hall_set(self, long root) except? -99
    cdef inline object _explain_reached(self)

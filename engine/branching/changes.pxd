# Written by scripts/declare.py from the annotations of changes.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

@cython.final
cdef class VariableSet:
    cdef public long variable_count
    cdef public Stack members
    cdef readonly unsigned char[::1] is_member
    cpdef object add(self, long x)
    cpdef object clear(self)

@cython.final
cdef class Changes:
    cdef public Engine engine
    cdef public Store store
    cdef public VariableSet changed
    cdef public long epoch
    cdef public Stack views
    cdef public Stack level_events
    cdef public Stack level_serial
    cpdef Stack collect(self)
    cdef inline object _note(self, long view)

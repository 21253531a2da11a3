# Written by scripts/declare.py from the annotations of components.py.
cimport cython

from fzn_engine.stack cimport Stack

cdef long NONE

@cython.final
cdef class Components:
    cdef public long size
    cdef readonly long[::1] first_edge
    cdef public Stack edges
    cdef readonly long[::1] component
    cdef public long count
    cdef public Stack by_component
    cdef readonly long[::1] visit_order
    cdef readonly long[::1] lowest_reached
    cdef readonly long[::1] next_edge
    cdef public long visited
    cdef public Stack path
    cdef public Stack unassigned
    cpdef object start_node(self, long node)
    cpdef object find(self)
    cdef inline object _enter(self, long node)
    @cython.locals(member=cython.long)
    cdef inline object _advance(self, long node)

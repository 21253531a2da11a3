# Written by scripts/declare.py from the annotations of dominators.py.
cimport cython

from fzn_engine.propagators.graphs.arcs cimport Arcs
from fzn_engine.stack cimport Stack

cdef long NONE

@cython.final
cdef class Dominators:
    cdef public Arcs arcs
    cdef readonly unsigned char[::1] is_open
    cdef public Stack order
    cdef readonly long[::1] rank
    cdef readonly long[::1] parent
    cdef readonly long[::1] place
    cdef readonly long[::1] span
    cdef readonly long[::1] cursor
    cdef public Stack path
    @cython.locals(passes=cython.long)
    cpdef long find(self, long source) except? -99
    cpdef bint is_reached(self, long node) except -1
    cpdef bint dominates(self, long node, long other) except -1
    cdef inline object _search_from(self, long source)
    cdef inline object _enter(self, long node)
    @cython.locals(has_changed=cython.bint, parent=cython.long)
    cdef inline bint _improve_parents(self) except -1
    cdef inline long _common_dominator(self, long first, long second) except? -99
    cdef inline object _number_tree(self, long source)

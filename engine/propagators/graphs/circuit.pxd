# Written by scripts/declare.py from the annotations of circuit.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.stack cimport Stack

cdef long LINEAR
cdef long NONE
cdef long SLOW
cdef long TRUE
cdef long MENDING_PASSES
cdef long MOST_ARCS

cdef class Tour(Propagator):
    cdef public long size
    cdef readonly long[::1] loops
    cdef public Stack marked
    cdef readonly unsigned char[::1] is_marked
    cpdef object mark(self, long node)
    cpdef object clear_marks(self)
    cpdef long needed_outside(self) except? -99
    cpdef bint leave_out_unmarked(self) except -1
    cpdef bint is_rest_left_out(self) except -1

cdef class Paths(Tour):
    cdef readonly long[::1] xs
    cdef public long first
    cdef readonly unsigned char[::1] is_entered
    cdef readonly unsigned char[::1] is_walked
    cdef inline long _successor(self, long node) except? -99
    @cython.locals(is_head=cython.bint)
    cpdef bint propagate(self) except -1
    cdef inline bint _walk(self, long head) except -1
    cdef inline object _explain_arcs(self, long count)

cdef class Reach(Tour):
    cdef readonly long[::1] arc_start
    cdef readonly long[::1] targets
    cdef readonly long[::1] literals
    cdef public Reach mirror
    cdef readonly long[::1] order
    cdef readonly long[::1] way_in
    cdef inline bint _leads_in(self, long arc) except -1
    cdef inline bint _is_reached(self, long node) except -1
    cdef inline bint _mend_tree(self) except -1
    @cython.locals(done=cython.long)
    cdef inline object _spread_marks(self)
    cdef inline object _keep_order(self)
    cpdef bint propagate(self) except -1

@cython.locals(forward=list, backward=list)
cdef object _post_reach(Engine engine, list xs, long first)

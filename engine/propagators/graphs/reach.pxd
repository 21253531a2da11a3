# Written by scripts/declare.py from the annotations of reach.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.graphs.arcs cimport Arcs
from fzn_engine.propagators.graphs.dominators cimport Dominators
from fzn_engine.stack cimport Stack

cdef long COSTLY
cdef long NONE
cdef long TRUE
cdef long FIELD
cdef long FIELD_MASK

cdef class Reaching(Propagator):
    cdef public Arcs arcs
    cdef readonly long[::1] nodes
    cdef public long source
    cdef public Dominators tree
    cdef readonly long[::1] witness
    cdef public Stack inside
    cdef readonly long[::1] stamps
    cdef public long stamp
    cpdef bint propagate(self) except -1
    cdef inline long _first_chosen(self) except? -99
    cdef inline bint _leave_out_unreached(self, long source) except -1
    cdef inline bint _choose_dominators(self, long source) except -1
    @cython.locals(found=cython.long)
    cdef inline long _only_way_in(self, long node) except? -99
    cdef inline bint _choose(self, long literal, long avoided, long source, long target) except -1
    cdef inline long _tag(self, long avoided, long source, long target) except? -99
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(is_avoided=cython.bint)
    cdef inline bint _comes_from_outside(self, long arc, long avoided) except -1
    @cython.locals(k=cython.long)
    cdef inline object _gather(self, long target, long avoided)

cdef object _post(Engine engine, Arcs arcs, list nodes, long source)

cdef object _post_ends(Engine engine, list ends, list arcs, list nodes)

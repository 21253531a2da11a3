# Written by scripts/declare.py from the annotations of diffn.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.incremental cimport Incremental

cdef long COSTLY
cdef long LIMIT
cdef long NONE
cdef long TRUE
cdef long MOST_LANES_A_BOX

cdef class Boxes(Incremental):
    cdef readonly long[::1] starts
    cdef readonly long[::1] sizes
    cdef readonly long[::1] counted
    cpdef bint propagate(self) except -1
    cdef inline long _earliest_end(self, long a) except? -99
    @cython.locals(a=cython.long, b=cython.long)
    cdef inline bint _part(self, long i, long j) except -1
    cdef inline bint _bound(self, long term, long second, long third, long a, long b) except -1
    cdef inline object _explain_other_ways(self, long i, long j, long kept)

cdef object _post_boxes(Engine engine, list starts, list sizes, list counted)

@cython.locals(has_grown=cython.bint, lanes=list, present=dict, room=cython.long)
cdef list _lanes(Engine engine, list starts, list sizes)

@cython.locals(count=cython.long, lows="long[::1]", highs="long[::1]", start=cython.long)
cdef list _pairs_that_may_meet(Engine engine, list starts, list sizes)

cdef bint _may_meet(long[::1] lows, long[::1] highs, long a, long b) except -1

cdef object _post_pair(Engine engine, list starts, list sizes, object pair, list counted)

cdef object _post_shadow(Engine engine, list xs, list widths, list ys, list heights)

# Written by scripts/declare.py from the annotations of connections.py.
cimport cython

from fzn_engine.lp.cuts.separator cimport Separator
from fzn_engine.lp.program cimport Program
from fzn_engine.stack cimport Stack

cdef long NONE
cdef double TRICKLE
cdef double SHORTFALL

cdef class Connections(Separator):
    cdef public object graph
    cdef public long node_count
    cdef public long source
    cdef readonly long[::1] tail
    cdef readonly double[::1] room
    cdef readonly long[::1] following
    cdef readonly long[::1] first
    cdef public Stack used
    cdef readonly double[::1] values
    cdef public Stack inside
    cdef readonly long[::1] onward
    cdef readonly long[::1] stamps
    cdef public long stamp
    cdef public long target
    cpdef object separate(self)
    cdef inline object _read_point(self)
    cdef inline object _use(self, long arc)
    cdef inline bint _falls_short(self, double wanted) except -1
    @cython.locals(k=cython.long)
    cdef inline object _gather(self)
    cdef inline double _augment(self) except? -99
    @cython.locals(is_into=cython.bint)
    cdef inline object _cut(self)

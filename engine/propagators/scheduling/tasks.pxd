# Written by scripts/declare.py from the annotations of tasks.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.core.store cimport Store

@cython.final
cdef class Tasks:
    cdef public Store store
    cdef public Premises because
    cdef public long count
    cdef readonly long[::1] starts
    cdef readonly long[::1] durations
    cdef readonly long[::1] demands
    cdef readonly long[::1] presences
    cdef public long side
    cdef readonly long[::1] earliest
    cdef readonly long[::1] latest
    cdef readonly long[::1] length
    cdef readonly long[::1] height
    cdef readonly unsigned char[::1] is_present
    cpdef object watch(self, Engine engine, Propagator propagator)
    cpdef object read(self, long side)
    cpdef long earliest_end(self, long i) except? -99
    cpdef long latest_end(self, long i) except? -99
    cpdef object because_of_size(self, long i)
    cpdef object because_starts_from(self, long i, long time)
    cpdef object because_starts_by(self, long i, long time)
    cpdef object because_lies_within(self, long i, long begin, long end)
    cpdef bint delays(self, long i, long time) except -1
    cpdef bint delay(self, long i, long time, long reason) except -1

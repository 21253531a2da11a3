# Written by scripts/declare.py from the annotations of pigeonholes.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.counting.seating cimport Seating
from fzn_engine.propagators.resting cimport Resting
from fzn_engine.propagators.sorting cimport Ordering
from fzn_engine.stack cimport Stack

cdef long TRUE
cdef long LEAST_VARIABLES
cdef long MOST_VALUES
cdef long MOST_REST

cdef class Pigeonholes(Resting):
    cdef public Seating seating
    cdef readonly long[::1] counts
    cdef readonly long[::1] varying
    cdef inline object _read_count(self, long value)
    cpdef bint check(self) except -1

cdef class LeastCounts(Resting):
    cdef public Seating seating
    cdef readonly long[::1] counts
    @cython.locals(wanted=cython.long)
    cpdef bint check(self) except -1

cdef class MostValues(Resting):
    cdef public Seating seating
    cdef public long count
    cpdef bint check(self) except -1

cdef class FewestValues(Resting):
    cdef public Seating seating
    cdef public long count
    cdef public Ordering order
    cdef public Stack picked
    cpdef bint check(self) except -1

cdef object _post(Engine engine, Resting check, list xs)

# Written by scripts/declare.py from the annotations of pigeonholes.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.counting.seating cimport Seating
from fzn_engine.propagators.resting cimport Resting

cdef long NONE
cdef long TRUE
cdef long LEAST_VARIABLES
cdef long MOST_VALUES
cdef long MOST_REST

cdef class Pigeonholes(Resting):
    cdef public Seating seating
    cdef readonly long[::1] counts
    cpdef bint check(self) except -1

cdef class MostValues(Resting):
    cdef public Seating seating
    cdef public long count
    @cython.locals(matched=cython.long)
    cpdef bint check(self) except -1
    cdef inline bint _seat_another(self) except -1

cdef object _post(Engine engine, Resting check, list xs)

# Written by scripts/declare.py from the annotations of seating.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long NONE

@cython.final
cdef class Seating:
    cdef public Store store
    cdef public Premises because
    cdef public long size
    cdef readonly long[::1] xs
    cdef readonly long[::1] values
    cdef readonly long[::1] options
    cdef readonly long[::1] first_option
    cdef readonly long[::1] seats
    cdef readonly long[::1] taken
    cdef readonly long[::1] value_of
    cdef readonly long[::1] holder_of
    cdef readonly long[::1] next_holder
    cdef public Stack reached
    cdef readonly long[::1] came_from
    cdef readonly long[::1] stamps
    cdef public long stamp
    cpdef bint has(self, long i, long value) except -1
    cpdef object drop_stale(self)
    cpdef bint seat_all(self) except -1
    @cython.locals(seated=cython.long)
    cpdef long seat_most(self, long enough) except? -99
    cdef inline bint _seat_another(self) except -1
    cpdef bint claim(self, long i) except -1
    cpdef object begin_search(self)
    cpdef bint is_reached(self, long value) except -1
    cpdef object reach(self, long value, long coming_from)
    cpdef bint seat(self, long root) except -1
    cdef inline object _shift(self, long i, long value)
    cdef inline object _move(self, long i, long value)
    cdef inline object _unchain(self, long i, long value)
    cpdef object explain_reached(self)
    cpdef object explain_domain(self, long i)

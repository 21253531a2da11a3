# Written by scripts/declare.py from the annotations of preferences.py.
cimport cython

from fzn_engine.core.store cimport Store

cdef long NONE
cdef long BEST_VALUES
cdef long CHEAP_VALUES
cdef long HUGE
cdef long SAVED_VALUES

@cython.final
cdef class Preferences:
    cdef public Store store
    cdef public long objective
    cdef readonly long[::1] best
    cdef public long aim
    cdef readonly unsigned char[::1] is_cost
    cdef readonly long[::1] saved
    cdef readonly unsigned char[::1] is_saved
    cpdef object keep_solution(self)
    cpdef object adopt(self, long[::1] solution)
    @cython.locals(x=cython.long)
    cpdef object note_costs(self, list views)
    cpdef object save(self, long x, long value)
    cpdef object suggest(self, long x, long value)
    @cython.locals(may_be_cost=cython.bint)
    cpdef long target(self, long x) except? -99
    cpdef long towards(self, long x) except? -99

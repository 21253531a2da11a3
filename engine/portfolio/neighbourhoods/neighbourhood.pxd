# Written by scripts/declare.py from the annotations of neighbourhood.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search
from fzn_engine.stack cimport Stack

cdef long NONE

cdef class Neighbourhood:
    cdef public Search search
    cdef public Store store
    cdef public Random randomness
    cdef readonly long[::1] variables
    cdef public long size
    cdef readonly long[::1] order
    cdef readonly unsigned char[::1] is_member
    cdef readonly unsigned char[::1] is_freed
    cdef public Stack freed
    cdef public object name
    cdef public double first_part
    cdef public Stack precedences
    cdef public bint needs_folding
    cpdef object choose(self, long count)
    cpdef object free(self, long x)
    cpdef long best_value(self, long x) except? -99
    cpdef long any_variable(self) except? -99
    @cython.locals(count=cython.long)
    cpdef object draw(self, double part)
    cpdef long change(self) except? -99
    cpdef object keep_the_rest(self)

# Written by scripts/declare.py from the annotations of sums.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store

cdef long FALSE
cdef long LIMIT
cdef long TRUE
cdef long VIEW_MASK

@cython.final
cdef class Sum:
    cdef public Engine engine
    cdef public Store store
    cdef public dict terms
    cdef public object constant
    @cython.locals(variable=object)
    cpdef object add(self, object coefficient, long x)
    cpdef object add_literal(self, object coefficient, long literal)
    cpdef Sum negated(self)
    cpdef Sum plus(self, object constant)
    @cython.locals(common=object)
    cpdef object divisor(self)
    cpdef object least(self)
    cpdef object greatest(self)
    @cython.locals(total=object, largest=object)
    cpdef bint fits(self) except -1
    cpdef long at_most_zero(self) except? -99
    cpdef long equals_zero(self) except? -99
    cpdef object as_difference(self)
    @cython.locals(limit=object)
    cpdef long term_at_most(self, object coefficient, long x, object bound) except? -99

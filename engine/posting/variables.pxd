# Written by scripts/declare.py from the annotations of variables.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.model.model cimport Model
from fzn_engine.propagators.sums cimport Sum

cdef long FALSE
cdef long NONE
cdef long TRUE
cdef long VIEW_MASK
cdef long CONSTANT_SET
cdef long SET_OF_INTEGERS

@cython.final
cdef class Variables:
    cdef public Model model
    cdef public Engine engine
    cdef public Store store
    cdef public long count
    cdef readonly long[::1] views
    cdef readonly long[::1] literals
    cdef public dict sets
    @cython.locals(has_gaps=cython.bint)
    cpdef object make_those_with_gaps(self)
    cpdef object make_the_rest(self)
    cpdef bint is_open(self, long x) except -1
    cpdef object define(self, long condition, long literal)
    cpdef long view(self, long x) except? -99
    cpdef long literal(self, long condition) except? -99
    cpdef object add_term(self, Sum total, object coefficient, long x)
    cpdef object set_term(self, long x)
    cpdef list stand_ins(self, long x)
    cdef inline bint _holds(self, long literal, long[::1] solution) except -1
    @cython.locals(values="long[::1]")
    cpdef long[::1] numbers(self, long[::1] solution)
    @cython.locals(follows=cython.bint, ranges=list)
    cpdef object elements(self, long x, long[::1] solution)

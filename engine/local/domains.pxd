# Written by scripts/declare.py from the annotations of domains.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.randomness cimport Random
from fzn_engine.stack cimport Stack

cdef long SET_BITS
cdef long WIDEST
cdef long CONSTANT_SET
cdef long FIRST_GLOBAL
cdef long MANY
cdef long NONE
cdef long SET
cdef long SET_OF_INTEGERS

@cython.final
cdef class Domains:
    cdef public Model model
    cdef readonly long[::1] low
    cdef readonly long[::1] high
    cdef readonly int[::1] start
    cdef public Stack ranges
    cdef public long first_element
    cdef public bint fits
    cdef readonly long[::1] universe
    cdef inline object _place_sets(self)
    cdef inline list _constant_ends(self, long constraint)
    cdef inline object _fill(self)
    cdef inline object _narrow(self, long x)
    @cython.locals(word=cython.long)
    cpdef long word_of(self, object elements) except? -99
    cpdef bint is_fixed(self, long x) except -1
    cpdef long nearest(self, long x, long value) except? -99
    cpdef bint has(self, long x, long value) except -1
    cpdef long any_other(self, long x, long value, Random randomness) except? -99
    @cython.locals(one=cython.long)
    cdef inline long _any_element(self, long x, Random randomness) except? -99

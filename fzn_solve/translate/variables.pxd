# Written by scripts/declare.py from the annotations of variables.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.propagators.sums cimport Sum
from fzn_parser.columns cimport Columns

cdef long FALSE
cdef long LIMIT
cdef long NONE
cdef long TRUE
cdef long VIEW_MASK
cdef long BOOL
cdef long BOOL_VARIABLE
cdef long FLOAT_VARIABLE
cdef long INFINITY
cdef long INT
cdef long NO_DOMAIN
cdef long SET
cdef long SET_VARIABLE
cdef long VARIABLE
cdef long EQUAL
cdef long UNIVERSE_LIMIT

@cython.final
cdef class Variables:
    cdef public Columns columns
    cdef public Engine engine
    cdef public Store store
    cdef public long count
    cdef readonly long[::1] leaders
    cdef readonly long[::1] low
    cdef readonly long[::1] high
    cdef readonly unsigned char[::1] is_boolean
    cdef readonly unsigned char[::1] has_gaps
    cdef readonly long[::1] views
    cdef readonly long[::1] literals
    cdef readonly long[::1] bases
    cdef readonly long[::1] scales
    cdef readonly long[::1] offsets
    cdef public dict sets
    cdef public dict on_demand
    cdef public list unbounded
    cpdef object merge(self, long first, long second)
    cpdef object read_domains(self)
    @cython.locals(low=cython.long, high=cython.long)
    cdef inline object _read_integer_domain(self, long variable)
    cdef inline object _narrow(self, long leader, long low, long high)
    cpdef object apply_gaps(self)
    cpdef object make_the_rest(self)
    cpdef long leader(self, long variable) except? -99
    cpdef bint is_open(self, long variable) except -1
    cpdef object define_literal(self, long node, long literal)
    cpdef bint define_affine(self, long variable, Sum total) except -1
    cpdef object define_on_demand(self, long variable, Sum total, long comparison)
    cpdef long view_of(self, long variable) except? -99
    cdef inline object _link_affine(self, long leader, long x)
    cpdef long view(self, long node) except? -99
    cpdef long number(self, long node) except? -99
    cpdef long literal(self, long node) except? -99
    cpdef object add_term(self, Sum total, object coefficient, long node)
    cpdef object set_term(self, long node)
    cpdef object set_of(self, long variable)
    @cython.locals(too_far=cython.bint)
    cdef inline list _universe(self, long variable)
    cpdef list stand_ins(self, long variable)
    cdef inline bint _holds(self, long literal, long[::1] solution) except -1
    @cython.locals(values=list)
    cpdef list values_of(self, long[::1] kinds, long[::1] numbers, long[::1] solution)
    @cython.locals(value=object)
    cdef inline long _number_of(self, long variable, long[::1] solution) except? -99

@cython.locals(follows=cython.bint, ranges=list)
cdef list _as_ranges(list elements)

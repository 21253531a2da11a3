# Written by scripts/declare.py from the annotations of declarations.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_parser.columns cimport Columns

cdef long BOOLEAN
cdef long CONSTANT_SET
cdef long INTEGER
cdef long LIMIT
cdef long NONE
cdef long REAL
cdef long SET_OF_INTEGERS
cdef long BOOL
cdef long BOOL_VARIABLE
cdef long FLOAT_VARIABLE
cdef long INFINITY
cdef long NO_DOMAIN
cdef long SET
cdef long SET_VARIABLE
cdef long VARIABLE

@cython.final
cdef class Declarations:
    cdef public Columns columns
    cdef public Model model
    cdef public long count
    cdef readonly long[::1] leaders
    cdef readonly long[::1] numbers
    cdef readonly long[::1] definers
    cdef public dict dependents
    cdef public bint has_floats
    cdef public object universes
    cpdef object merge(self, long first, long second)
    cpdef long leader(self, long variable) except? -99
    cpdef object declare(self, long variable)
    cdef inline object _read_domain(self, long variable, long x)
    cdef inline object _narrow(self, long x, long low, long high)
    @cython.locals(ranges=object)
    cpdef object close_domains(self)
    @cython.locals(variable=cython.long)
    cpdef object refuse_wide_sets(self)
    cpdef long number(self, long node) except? -99
    cpdef long variable(self, long node) except? -99
    cpdef long condition(self, long node) except? -99

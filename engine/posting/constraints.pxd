# Written by scripts/declare.py from the annotations of constraints.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.model.model cimport Model
from fzn_engine.posting.variables cimport Variables
from fzn_engine.propagators.sums cimport Sum

cdef long FALSE
cdef long TRUE
cdef long ALWAYS
cdef long CLAUSE
cdef long CONDITION
cdef long DOMAIN_STRENGTH
cdef long FIRST_GLOBAL
cdef long LINEAR
cdef long MANY
cdef long NUMBER
cdef long PARITY
cdef long RANGES
cdef long UNLIMITED
cdef long VARIABLE

@cython.final
cdef class Constraints:
    cdef public Variables variables
    cdef public Model model
    cdef public Engine engine
    cdef public Store store
    cdef public dict number_arrays
    cpdef object post(self, long constraint)
    cdef inline long _when(self, long constraint) except? -99
    cdef inline long _unless(self, long constraint) except? -99
    cdef inline Sum _excess(self, long row, long sign)
    cdef inline object _post_row(self, long row)
    @cython.locals(is_decided=cython.bint)
    cdef inline bint _is_only_a_literal(self, long row, Sum total) except -1
    cdef inline object _define(self, long row, long literal)
    cdef inline object _post_inequality(self, long row, Sum total)
    cdef inline object _post_equation(self, long row, Sum total)
    cdef inline object _post_booleans(self, long constraint, long kind)
    cpdef list arguments(self, long constraint)
    cdef inline object _post_global(self, long constraint, object name)
    cdef inline object _argument(self, long form, long word)
    cdef inline object _array(self, long form, long place)

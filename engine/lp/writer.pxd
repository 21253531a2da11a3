# Written by scripts/declare.py from the annotations of writer.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.lp.rows cimport Rows

cdef long NONE
cdef long TRUE
cdef long VIEW_MASK
cdef long ENDLESS

@cython.final
cdef class Writer:
    cdef public Store store
    cdef public ColumnTable columns
    cdef public Rows rows
    cdef public dict terms
    cdef public object constant
    cdef public dict previous
    cdef public dict same_as
    cdef public dict meaning
    cdef public long objective
    cdef public dict objective_terms
    cdef public object objective_constant
    cdef public dict integers
    cdef public dict thresholds
    cdef public dict values
    @cython.locals(offset=cython.long, base=cython.long, shift=cython.long)
    cpdef object resolve(self, long x)
    @cython.locals(shift=object)
    cpdef bint equate(self, long x, long y, long offset) except -1
    cpdef long mark(self, long literal) except? -99
    @cython.locals(offset=cython.long, known=dict, column=cython.long)
    cpdef long mark_of_value(self, long x, long value) except? -99
    @cython.locals(offset=cython.long, known=dict, column=cython.long)
    cdef inline long _mark_of_bound(self, long x, long value) except? -99
    cpdef object add_column(self, object weight, long column)
    cpdef object add_mark(self, object weight, long mark)
    cpdef object add_literal(self, object weight, long literal)
    @cython.locals(offset=cython.long, step=object)
    cpdef object add(self, object weight, long x)
    @cython.locals(column=cython.long)
    cpdef object greatest(self)
    @cython.locals(overshoot=object)
    cpdef object at_most(self, object bound, long condition=*)
    cpdef object equal(self, object value)
    cpdef object discard(self)
    @cython.locals(most=object)
    cdef inline object _close(self, bint is_wanted, bint is_equation)
    cdef inline bint _is_other_side(self, dict terms) except -1

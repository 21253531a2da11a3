# Written by scripts/declare.py from the annotations of columns.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long ZERO

@cython.final
cdef class ColumnTable:
    cdef public Store store
    cdef public long count
    cdef public Stack is_literal
    cdef public Stack view
    cdef public Stack threshold
    cpdef long add_integer(self, long x) except? -99
    cpdef long add_literal(self, long x, long threshold) except? -99
    cdef inline long _add(self, long x, long threshold, bint is_literal) except? -99
    cdef inline long _at(self, long side, long bound) except? -99
    cpdef long least(self, long side) except? -99
    cpdef long root_least(self, long side) except? -99
    cpdef long root_width(self, long column) except? -99
    cpdef long root_size(self, long column) except? -99
    cpdef long view_bound(self, long side, long value) except? -99
    cpdef long at_least(self, long side, long value) except? -99

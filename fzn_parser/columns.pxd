# Written by scripts/declare.py from the annotations of columns.py.
cimport cython

from fzn_parser.column cimport Column
from fzn_parser.symbols cimport Symbols

@cython.final
cdef class Columns:
    cdef public object source
    cdef public Symbols symbols
    cdef public list objects
    cdef public Column node_kind
    cdef public Column node_value
    cdef public Column array_start
    cdef public Column array_length
    cdef public Column array_kinds
    cdef public Column set_start
    cdef public Column set_bounds
    cdef public Column variable_symbol
    cdef public Column variable_kind
    cdef public Column variable_domain
    cdef public dict float_domains
    cdef public Column variable_annotations
    cdef public Column other_annotations
    cdef public Column constraint_symbol
    cdef public Column constraint_start
    cdef public Column constraint_arity
    cdef public Column constraint_annotations
    cdef public Column constraint_offset
    cdef public list outputs
    cdef public object goal
    cdef public long objective
    cdef public long solve_annotations
    cdef public long solve_offset
    cpdef long add_node(self, long kind, long value) except? -99
    @cython.locals(kinds=cython.long)
    cpdef long add_array(self, long start, long length) except? -99
    cpdef object add_range(self, long low, long high)
    cpdef long close_set(self) except? -99
    cpdef object add_constraint(self, long symbol, long start, long arity, long annotations, long offset)
    cpdef list written_ranges(self, long number)
    cpdef list ranges(self, long number)
    cpdef object elements(self, long array)
    cpdef object variable_error(self, long variable, object cause)
    cpdef object constraint_error(self, long constraint, object cause)
    cpdef object argument_error(self, long constraint, long position, object cause)

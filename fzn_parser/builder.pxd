# Written by scripts/declare.py from the annotations of builder.py.
cimport cython

from fzn_parser.column cimport Column
from fzn_parser.columns cimport Columns
from fzn_parser.symbols cimport Symbols

cdef long ARRAY
cdef long ATOM
cdef long CALL
cdef long FLOAT
cdef long FLOAT_SET
cdef long INFINITY
cdef long INT
cdef long NO_DOMAIN
cdef long SET
cdef long STRING
cdef long VARIABLE
cdef long VARIABLE_SHIFT
cdef long ASSIGNMENT
cdef long MEMBERSHIP
cdef long FLOAT_MEMBERSHIP
cdef long NOT_AN_ARRAY
cdef long ANY_LENGTH
cdef long MAX_NESTING

@cython.final
cdef class Builder:
    cdef public object source
    cdef readonly const unsigned char[::1] text
    cdef public Columns columns
    cdef public Symbols symbols
    cdef public Column kinds
    cdef public Column values
    cdef public dict depths
    cdef public long type_kind
    cdef public long type_domain
    cdef public long type_floats
    cdef public long type_length
    cdef public long call_start
    cdef public long call_arity
    cdef public long call_offset
    cpdef object push(self, long kind, long value)
    cpdef object drop(self, long base)
    cdef inline long _store(self, long base) except? -99
    cdef inline long _store_array(self, long base) except? -99
    cdef inline object _push_object(self, long kind, object value)
    @cython.locals(first=cython.long, value=cython.long)
    cpdef object integer(self, long start, long end)
    cdef inline long _unusual_integer(self, long start, long end) except? -99
    @cython.locals(value=double)
    cpdef object real(self, long start, long end)
    cpdef object infinity(self, long offset)
    cpdef object string(self, long start, long end)
    cpdef object name(self, long start, long end)
    cpdef object reference(self, long start, long end, bint in_annotation)
    cpdef object access(self, long base, long offset)
    cpdef object array(self, long kind, long base, long offset)
    cdef inline object _check_nesting(self, long array, long offset)
    cpdef object interval(self, long base)
    cpdef object enumeration(self, long base)
    @cython.locals(kinds=cython.long)
    cdef inline bint _fold_floats(self, long base, object separator) except -1
    cpdef object plain_type(self, long kind)
    cpdef object restricted_type(self, long kind, long base)
    cpdef object variable_type(self)
    cpdef object array_type(self, long base)
    @cython.locals(is_variable=cython.bint, kind=cython.long, value=cython.long)
    cpdef object declaration(self, long base, long offset, bint assigned)
    cdef inline long _add_variable(self, long symbol, long annotations) except? -99
    cdef inline object _check_value(self, long kind, long value, long offset)
    cdef inline object _mismatch(self, long offset, object expected, long kinds)
    cdef inline object _restrict(self, long kind, long value, long offset)
    cdef inline object _imply(self, long relation, long kind, long value, long other_kind, long other_value, long offset)
    cdef inline long _implied_symbol(self, long relation, long kind) except? -99
    cdef inline object _note_output(self, long symbol, long annotations, long offset)
    cdef inline object _add_output(self, long symbol, long call, long offset)
    cdef inline list _shape(self, long call, long offset)
    cpdef object call(self, long base, long offset)
    cpdef object constraint(self, long base)
    cpdef object solve(self, object goal, long base, long offset)

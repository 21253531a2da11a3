# Written by scripts/declare.py from the annotations of rule.py.
cimport cython

cdef long CONDITION
cdef long NUMBER
cdef long RANGES
cdef long VARIABLE
cdef long ANY_SET
cdef long BOOL
cdef long BOOL_VARIABLE
cdef long FLOAT
cdef long FLOAT_SET
cdef long FLOAT_VARIABLE
cdef long INT
cdef long INT_VARIABLE
cdef long SET
cdef long SET_VARIABLE
cdef long ANY_LENGTH
cdef long SCALAR

@cython.final
cdef class Rule:
    cdef public long kind
    cdef public long mode
    cdef public long comparison
    cdef public object signs
    cdef public bint is_negated
    cdef public bint is_swapped
    cdef public bint is_on_pair
    cdef public long arity
    cdef readonly long[::1] kinds
    cdef readonly long[::1] forms
    cdef readonly long[::1] shapes

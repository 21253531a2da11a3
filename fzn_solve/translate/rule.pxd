# Written by scripts/declare.py from the annotations of rule.py.
cimport cython

cdef long BOOL
cdef long BOOL_VARIABLE
cdef long INT
cdef long INT_VARIABLE
cdef long SET
cdef long SET_VARIABLE
cdef long ANY_LENGTH
cdef long LITERAL
cdef long NUMBER
cdef long RANGES
cdef long SCALAR
cdef long SET_TERM
cdef long VIEW

@cython.final
cdef class Rule:
    cdef public object post
    cdef public long comparison
    cdef public long mode
    cdef public bint is_relation
    cdef public bint takes_strength
    cdef public long arity
    cdef readonly long[::1] kinds
    cdef readonly long[::1] forms
    cdef readonly long[::1] shapes

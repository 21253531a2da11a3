# Written by scripts/declare.py from the annotations of outputs.py.
cimport cython

from fzn_parser.columns cimport Columns
from fzn_solve.translate.declarations cimport Declarations

cdef long ARRAY
cdef long BOOL
cdef long BOOL_VARIABLE
cdef long FLOAT_VARIABLE
cdef long INT
cdef long SET
cdef long SET_VARIABLE
cdef long VARIABLE

@cython.final
cdef class Assignment:
    cdef readonly long[::1] numbers
    cdef public object elements
    cdef public object real

@cython.final
cdef class Outputs:
    cdef public Declarations variables
    cdef public Columns columns
    cdef readonly long[::1] kinds
    cdef readonly long[::1] numbers
    cdef inline object _parts(self, long node)
    cpdef list in_the_model(self)
    cpdef list values(self, Assignment solution)
    cpdef list of_all_variables(self, Assignment solution)
    cdef inline object _value(self, long kind, long word, Assignment solution)

# Written by scripts/declare.py from the annotations of restriction.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long ALWAYS
cdef long CLAUSE
cdef long CONDITION
cdef long FAR
cdef long FIRST_GLOBAL
cdef long LINEAR
cdef long MANY
cdef long NEVER
cdef long NONE
cdef long NUMBER
cdef long SET_OF_INTEGERS
cdef long UNLIMITED

@cython.final
cdef class Restriction:
    cdef public Model outer
    cdef readonly long[::1] low
    cdef readonly long[::1] high
    cdef public Model model
    cdef readonly long[::1] inner
    cdef public dict number_arrays
    cpdef long variable(self, long x) except? -99
    cdef inline long _new_variable(self, long x) except? -99
    cdef inline long _settled(self, long condition) except? -99
    cdef inline long _condition(self, long condition) except? -99
    cpdef object copy_all(self)
    @cython.locals(is_open=cython.bint)
    cdef inline bint _is_open(self, long constraint) except -1
    @cython.locals(is_array=cython.bint)
    cdef inline bint _has_open_argument(self, long constraint) except -1
    @cython.locals(folded=cython.long)
    cpdef object copy(self, long constraint)
    cdef inline bint _folds(self, long row, long weight, long x, long folded) except -1
    @cython.locals(is_row=cython.bint)
    cdef inline object _copy_definitions(self, long constraint, long copy)
    cdef inline object _note_definer(self, long x, long constraint, long copy)
    cdef inline long _word(self, long form, long word) except? -99
    cdef inline object _copy_argument(self, long form, long word)
    cpdef object add_precedences(self, Stack triples)
    cpdef object widen(self, long[::1] inner_values, long[::1] values)

# Written by scripts/declare.py from the annotations of undo.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long CLAUSE
cdef long LINEAR
cdef long UNLIMITED

@cython.final
cdef class Undo:
    cdef public Model model
    cdef public Stack steps
    cdef public dict points
    cpdef object push(self, long variable, long constraint)
    cpdef object complete(self, long[::1] values)
    @cython.locals(points=object, point=cython.long)
    cpdef object elements(self, long x, object small, long[::1] values)
    @cython.locals(count=cython.long, total=object)
    cdef inline bint _holds(self, long constraint, long[::1] values) except -1
    @cython.locals(total=object, weight=object)
    cdef inline object _sum_without(self, long row, long variable, long[::1] values)
    @cython.locals(rest=object)
    cdef inline long _solve(self, long row, long variable, long[::1] values) except? -99

# Written by scripts/declare.py from the annotations of remarks.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_parser.columns cimport Columns
from fzn_solve.translate.declarations cimport Declarations

cdef long BOUNDS_STRENGTH
cdef long DOMAIN_STRENGTH
cdef long NONE
cdef long VALUE_STRENGTH
cdef long ATOM
cdef long CALL
cdef long VARIABLE
cdef long UNREAD
cdef long NOTHING
cdef long DEFINES

@cython.final
cdef class Remarks:
    cdef public Declarations variables
    cdef public Columns columns
    cdef public Model model
    cdef public object warn
    cdef readonly long[::1] meanings
    cpdef object read_all(self)
    @cython.locals(length=cython.long)
    cdef inline object _read(self, long annotations, long constraint)
    cdef inline object _note_definer(self, long variable, long constraint)
    cdef inline long _meaning(self, long symbol) except? -99

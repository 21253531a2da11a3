# Written by scripts/declare.py from the annotations of tasks.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long ALWAYS
cdef long FIRST_GLOBAL
cdef long LINEAR
cdef long LEAST_WIDTH

@cython.final
cdef class TaskFinder:
    cdef public Model model
    cdef public dict starts
    cdef public list resources
    cdef public Stack choices
    cdef inline object _read_resource(self, long constraint)
    @cython.locals(is_conditional=cython.bint, is_short=cython.bint)
    cdef inline object _read_row(self, long row)
    @cython.locals(widest=cython.long, width=cython.long)
    cdef inline long _widest(self, long row, long weight) except? -99
    cdef inline object _add_choice(self, long condition, long first, long second)

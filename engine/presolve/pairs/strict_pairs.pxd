# Written by scripts/declare.py from the annotations of strict_pairs.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long LINEAR
cdef long NEVER
cdef long UNLIMITED

@cython.final
cdef class StrictPairs:
    cdef public Workspace space
    cdef public Model model
    cdef public dict groups
    cdef public dict first_rows
    @cython.locals(all_different=cython.long)
    cpdef object run(self)
    cdef inline object _look_at(self, long row)
    cdef inline object _tighten(self, long row, long group)
    @cython.locals(is_reified=cython.bint)
    cdef inline bint _says_less(self, long row) except -1
    cdef inline object _equate(self, long first, long second, long x, long y)

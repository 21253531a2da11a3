# Written by scripts/declare.py from the annotations of dominated_rows.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.uses cimport Uses
from fzn_engine.presolve.workspace cimport Workspace

cdef long CLAUSE
cdef long LINEAR
cdef long UNLIMITED
cdef long MOST_USES
cdef long LARGEST
cdef long LONGEST

@cython.final
cdef class DominatedRows:
    cdef public Workspace space
    cdef public Model model
    cdef public Uses uses
    cdef readonly long[::1] weights
    cpdef object run(self)
    @cython.locals(has_top=cython.bint)
    cdef inline long _sign(self, long row) except? -99
    @cython.locals(side=cython.long)
    cdef inline long _side(self, long row) except? -99
    @cython.locals(is_rival=cython.bint)
    cdef inline object _try_against_neighbours(self, long row)
    cdef inline bint _implies(self, long row, long other) except -1
    cdef inline bint _add(self, long row, long sign) except -1
    @cython.locals(greatest=cython.long)
    cdef inline long _take_greatest(self, long row) except? -99

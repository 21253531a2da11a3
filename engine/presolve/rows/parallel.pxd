# Written by scripts/declare.py from the annotations of parallel.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long LIMIT
cdef long LINEAR
cdef long NEVER
cdef long PARITY
cdef long UNLIMITED
cdef long MASK
cdef long SPREAD

@cython.final
cdef class Parallel:
    cdef public Workspace space
    cdef public Model model
    cdef readonly long[::1] weights
    cdef readonly int[::1] table
    cdef readonly int[::1] keys
    cpdef object run(self)
    cdef inline object _turn(self, long row)
    @cython.locals(key=cython.long)
    cdef inline long _key(self, long row) except? -99
    cdef inline object _enter(self, long row)
    @cython.locals(is_same=cython.bint)
    cdef inline bint _has_same_sum(self, long row, long other) except -1
    @cython.locals(same_conditions=cython.bint, same_sides=cython.bint)
    cdef inline bint _merge(self, long row, long other) except -1
    cdef inline bint _is_reified(self, long row) except -1

cdef long _mixed(long first, long second) except? -99

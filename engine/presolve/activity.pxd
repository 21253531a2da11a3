# Written by scripts/declare.py from the annotations of activity.py.
cimport cython

from fzn_engine.model.model cimport Model

cdef long LIMIT
cdef long UNLIMITED
cdef long SAFE

@cython.final
cdef class Activity:
    cdef public Model model
    cdef public long finite
    cdef public long infinite_count
    cpdef long least_of(self, long term, long sign) except? -99
    cpdef long least(self, long row, long sign) except? -99
    cpdef long most(self, long row) except? -99

# Written by scripts/declare.py from the annotations of completion.py.
cimport cython

from fzn_engine.lp.cuts.separator cimport Separator
from fzn_engine.lp.program cimport Program

cdef long MOST_RELEASES

cdef class Completions(Separator):
    cdef public list jobs
    cdef public long capacity
    cpdef object separate(self)
    @cython.locals(middle=double, column=cython.long)
    cdef inline double _midpoint(self, object job) except? -99
    cdef inline object _try(self, list order, object release)
    @cython.locals(energy=object, most=object, terms=dict)
    cdef inline object _cut(self, list order, object release)

# Written by scripts/declare.py from the annotations of subtours.py.
cimport cython

from fzn_engine.lp.cuts.separator cimport Separator
from fzn_engine.lp.program cimport Program

cdef class Subtours(Separator):
    cdef public list graph
    @cython.locals(between=list, crossing=double)
    cpdef object separate(self)
    cdef inline object _cut(self, list graph, object inside, list loops, double leaving)

cdef object _contract(list between, long kept, long gone)

# Written by scripts/declare.py from the annotations of cliques.py.
cimport cython

from fzn_engine.lp.cuts.separator cimport Separator
from fzn_engine.lp.program cimport Program

cdef long ENDLESS
cdef long MOST_NODES

cdef class CliqueCuts(Separator):
    cdef readonly long[::1] node
    cdef public list sides
    cdef public list neighbours
    cpdef object separate(self)
    cdef inline object _list_nodes(self)
    @cython.locals(count=cython.long, room=object, mask=object, weight=object)
    cdef inline object _add_conflicts(self, long row, long sign, long most)
    cdef inline long _side(self, long term, long sign) except? -99
    @cython.locals(candidates=object, node=cython.long)
    cdef inline object _grow(self, long first)

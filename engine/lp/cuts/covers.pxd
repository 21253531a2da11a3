# Written by scripts/declare.py from the annotations of covers.py.
cimport cython

from fzn_engine.lp.cuts.separator cimport Separator

cdef long ENDLESS

cdef class Covers(Separator):
    cpdef object separate(self)
    @cython.locals(is_fractional=cython.bint, weight=object)
    cdef inline object _cover(self, long row, long sign, object room)
    cdef inline object _lift(self, list cover, list items)

cdef list _minimal_cover(list items, object room)

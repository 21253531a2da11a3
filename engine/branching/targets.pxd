# Written by scripts/declare.py from the annotations of targets.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.stepper cimport Listener

cdef class Targets(Listener):
    cdef public Store store
    cdef public Preferences preferences
    cdef readonly long[::1] values
    cdef readonly unsigned char[::1] is_known
    cdef public long longest
    cpdef object on_restart(self)
    cpdef object on_conflict(self)
    cpdef object on_backtrack(self, long level)

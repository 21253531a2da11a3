# Written by scripts/declare.py from the annotations of watches.py.
cimport cython

from fzn_engine.core.lists cimport Lists
from fzn_engine.core.store cimport Store

cdef long BUCKETS

@cython.final
cdef class Watches:
    cdef public Store store
    cdef public Lists lists
    cdef public long key_count
    cdef readonly int[::1] first
    cdef readonly unsigned char[::1] extra
    cdef readonly long[::1] base
    cdef readonly unsigned char[::1] shift
    cpdef long key(self, long view, long value) except? -99
    cpdef object add(self, long view, long value, long watch, long blocker)
    @cython.locals(last=cython.long)
    cdef inline object _make_lists(self, long view)

# Written by scripts/declare.py from the annotations of network.py.
cimport cython

from fzn_engine.core.store cimport Store

@cython.final
cdef class Network:
    cdef public long constraint_count
    cdef public long variable_count
    cdef readonly long[::1] scope_start
    cdef readonly long[::1] scopes
    cdef readonly long[::1] use_start
    cdef readonly long[::1] uses
    @cython.locals(free_place="long[::1]")
    cdef inline object _list_uses(self, Store store)
    cpdef long degree(self, long x) except? -99

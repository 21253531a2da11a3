# Written by scripts/declare.py from the annotations of network.py.
cimport cython

@cython.final
cdef class Network:
    cdef public long constraint_count
    cdef public long variable_count
    cdef readonly long[::1] scope_start
    cdef readonly long[::1] scopes
    cdef readonly long[::1] uses
    cdef readonly long[::1] use_start
    cpdef long degree(self, long x) except? -99

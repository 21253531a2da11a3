# Written by scripts/declare.py from the annotations of column.py.
cimport cython

cdef long LARGE

@cython.final
cdef class Column:
    cdef readonly long[::1] at
    cdef public long size
    cpdef long append(self, long value) except? -99
    cdef inline object _grow(self)

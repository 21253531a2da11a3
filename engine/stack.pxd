# Written by scripts/declare.py from the annotations of stack.py.
cimport cython

@cython.final
cdef class Stack:
    cdef readonly long[::1] at
    cdef public long size
    cpdef object push(self, long value)
    cpdef long pop(self) except? -99
    cpdef long reserve(self, long count) except? -99
    cpdef long extend(self, list values) except? -99
    cpdef list to_list(self)

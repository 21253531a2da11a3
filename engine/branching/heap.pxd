# Written by scripts/declare.py from the annotations of heap.py.
cimport cython

@cython.final
cdef class ActivityHeap:
    cdef readonly double[::1] activity
    cdef readonly int[::1] place
    cdef public long size
    cdef readonly int[::1] items
    cpdef object grow(self, long count)
    @cython.locals(place=cython.long)
    cpdef object promote(self, long item)
    @cython.locals(place=cython.long)
    cpdef long pop(self) except? -99
    cpdef object scale(self, double factor)
    cdef inline object _put(self, long item, long place)

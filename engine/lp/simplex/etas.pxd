# Written by scripts/declare.py from the annotations of etas.py.
cimport cython

cdef double TINY

@cython.final
cdef class Etas:
    cdef public long count
    cdef public long size
    cdef readonly int[::1] pivot
    cdef readonly double[::1] diagonal
    cdef readonly int[::1] start
    cdef readonly int[::1] index
    cdef readonly double[::1] value
    cdef public long touched
    cpdef object clear(self)
    cpdef object add_entry(self, long index, double value)
    cdef inline object _make_room(self, long size)
    cpdef object close(self, long pivot, double diagonal)
    cpdef object apply(self, double[::1] x, bint backwards)
    cpdef object apply_transposed(self, double[::1] x)
    @cython.locals(free="int[::1]", diagonal="double[::1]")
    cpdef object become_transpose(self, Etas source, int[::1] order, long height)

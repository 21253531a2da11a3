# Written by scripts/declare.py from the annotations of values.py.
cimport cython

@cython.final
cdef class ValueTable:
    cdef public long count
    cdef readonly int[::1] start
    cdef readonly int[::1] end
    cdef readonly int[::1] limit
    cdef readonly unsigned char[::1] is_dense
    cdef readonly long[::1] least
    cdef readonly long[::1] low
    cdef readonly long[::1] high
    cdef readonly int[::1] boolean
    cdef public long used
    cpdef long add_table(self) except? -99
    @cython.locals(count=cython.long, half=cython.long)
    cpdef long seek(self, long table, long value) except? -99
    cpdef long insert(self, long table, long low, long high, long boolean) except? -99
    cpdef object make_room(self, long table, long extra)
    cdef inline object _copy(self, long source, long target)

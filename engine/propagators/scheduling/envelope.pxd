# Written by scripts/declare.py from the annotations of envelope.py.
cimport cython

cdef long FOREVER
cdef long NEVER

@cython.final
cdef class Envelope:
    cdef public long first_leaf
    cdef readonly long[::1] length
    cdef readonly long[::1] end
    cdef readonly long[::1] guest_length
    cdef readonly long[::1] guest_end
    cpdef object put_in(self, long leaf, long start, long length)
    cpdef object make_guest(self, long leaf)
    cpdef object take_out(self, long leaf)
    cpdef bint is_in(self, long leaf) except -1
    cpdef object update(self, long leaf)
    cpdef object rebuild(self)
    cdef inline object _combine(self, long node)
    cpdef long first_critical(self, long node) except? -99
    @cython.locals(node=cython.long)
    cpdef long critical_with_guest(self, bint want_guest) except? -99
    cdef inline long _longest_guest(self, long node) except? -99

# Written by scripts/declare.py from the annotations of symbols.py.
cimport cython

from fzn_parser.column cimport Column

@cython.final
cdef class Symbols:
    cdef readonly const unsigned char[::1] text
    cdef public Column start
    cdef public Column length
    cdef public Column kind
    cdef public Column value
    cdef public dict names
    cdef public dict invented
    cdef readonly long[::1] slots
    cpdef long intern(self, long start, long end) except? -99
    cpdef long invent(self, object name) except? -99
    cpdef object name(self, long symbol)
    cdef inline long _add(self, long start, long length) except? -99
    @cython.locals(code=cython.long)
    cdef inline long _hash(self, long start, long end) except? -99
    cdef inline bint _matches(self, long symbol, long start, long end) except -1
    cdef inline object _grow(self)

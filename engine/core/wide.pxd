# Written by scripts/declare.py from the annotations of wide.py.
cimport cython

from fzn_engine.stack cimport Stack

@cython.final
cdef class WideValues:
    cdef public Stack values
    cdef public dict indices
    cdef public list vacant
    cdef public object passing
    cdef public bint for_learnt_clause
    @cython.locals(index=cython.long)
    cpdef long index(self, long value) except? -99
    @cython.locals(index=cython.long)
    cpdef object forget_all_but(self, object in_use)

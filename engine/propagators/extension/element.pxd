# Written by scripts/declare.py from the annotations of element.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.arithmetic.equating cimport Equating
from fzn_engine.stack cimport Stack

cdef long FOREVER
cdef long LINEAR
cdef long TRUE
cdef long RESULT_BOUND
cdef long EXCLUDED
cdef long INDEX_CHANGED
cdef long ENCODING_LIMIT
cdef long LAZY_LIMIT

cdef class Lookup(Propagator):
    cdef public Stack arena
    cdef public long index
    cdef public long result
    cdef public long first
    cdef public long values
    cdef public long order
    cdef public long size
    cdef public long passed
    cdef inline long _place(self, long side, long rank) except? -99
    cdef inline long _value(self, long side, long place) except? -99
    cpdef bint propagate(self) except -1
    @cython.locals(view=cython.long)
    cdef inline bint _close_in(self, long side) except -1
    @cython.locals(side=cython.long, below=cython.long, above=cython.long)
    cpdef object explain(self, long tag, long view, long value)

cdef class Element(Equating):
    cdef public Stack arena
    cdef public long index
    cdef public long result
    cdef public long base
    cdef public long lowest
    cdef public long highest
    cpdef bint notify(self, long tag) except -1
    cdef inline bint _is_supported(self) except -1
    @cython.locals(low=cython.long, high=cython.long)
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(x=cython.long, below=cython.long, above=cython.long)
    cdef inline object _explain_hull(self, long side, long value)

cdef bint _restrict_index(Engine engine, long index, long first, long size) except -1

cdef long _shared_array(Engine engine, long first, list values) except? -99

@cython.locals(supports=dict)
cdef object _encode_lookup(Engine engine, long index, long first, list values, long result)

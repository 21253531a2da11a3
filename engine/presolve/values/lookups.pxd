# Written by scripts/declare.py from the annotations of lookups.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace
from fzn_engine.stack cimport Stack

cdef long NONE

@cython.final
cdef class Lookups:
    cdef public Workspace space
    cdef public Model model
    cdef public Stack lookups
    cdef readonly unsigned char[::1] is_index
    cdef public Stack places
    @cython.locals(lookup=cython.long)
    cpdef object run(self)
    cdef inline object _narrow(self, long c)
    @cython.locals(allowed=object, low=cython.long, high=cython.long)
    cdef inline bint _find_places(self, long index, long array, long result) except -1
    cdef inline bint _can_be(self, long x, long value, object ranges) except -1
    cdef inline object _narrow_result(self, long array, long result)
    cdef inline object _restrict(self, long x, list values)

# Written by scripts/declare.py from the annotations of enumeration.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.store cimport Store
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long FOREVER
cdef long NO_ORIGIN
cdef long NONE
cdef long VIEW_MASK

@cython.final
cdef class Enumeration:
    cdef public Engine engine
    cdef public Stepper stepper
    cdef public Store store
    cdef public Premises because
    cdef readonly long[::1] outputs
    cdef readonly unsigned char[::1] is_output
    cdef public long fixed_count
    cdef public long most_blocked
    cdef public Stack path
    cdef public Stack is_turned
    cdef public bint may_repeat
    cdef public object seen
    cdef inline bint _is_determined(self, long x) except -1
    cpdef object note_decision(self, long x)
    cpdef bint is_new(self) except -1
    @cython.locals(event=cython.long)
    cpdef long last_level(self) except? -99
    cpdef object write_assignment(self)
    @cython.locals(strongest=dict)
    cpdef object block_premises(self)
    cpdef long extend_path(self) except? -99
    cdef inline object _fix_outputs_from(self, long level)
    cdef inline object _follow(self, long literal)
    cpdef bint turn(self, long length) except -1
    @cython.locals(level=cython.long)
    cdef inline long _levels_on_path(self, long length) except? -99

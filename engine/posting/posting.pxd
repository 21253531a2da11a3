# Written by scripts/declare.py from the annotations of posting.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.model.model cimport Model
from fzn_engine.posting.constraints cimport Constraints
from fzn_engine.posting.variables cimport Variables
from fzn_engine.stack cimport Stack

cdef long TRUE
cdef long ALWAYS
cdef long BOOLEAN
cdef long LIMIT
cdef long LINEAR
cdef long PARITY

@cython.final
cdef class Posting:
    cdef public Model model
    cdef public Engine engine
    cdef public Variables variables
    cdef public Constraints constraints
    cdef readonly unsigned char[::1] is_done
    cdef public Stack scope
    cpdef object post_all(self, object most_free=*)
    cdef inline bint _is_due(self, long constraint) except -1
    cdef inline object _post(self, long constraint)
    @cython.locals(lookup=cython.long, places=cython.long)
    cdef inline long _lookup_places(self) except? -99
    @cython.locals(is_short=cython.bint, is_decided=cython.bint)
    cdef inline object _post_literals(self)
    @cython.locals(first=cython.long, second=cython.long)
    cdef inline object _define_if_negation(self, long constraint)
    @cython.locals(is_boolean=cython.bint)
    cdef inline bint _is_negation(self, long row) except -1
    @cython.locals(side=cython.long)
    cdef inline bint _has_open_side(self) except -1
    cdef inline object _bound_integers(self)
    @cython.locals(views=dict)
    cdef inline object _open_gate(self, long constraint, long most_free)

# Written by scripts/declare.py from the annotations of linear.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.sums cimport Sum
from fzn_engine.stack cimport Stack

cdef long FALSE
cdef long LIMIT
cdef long LINEAR
cdef long NONE
cdef long SLOW
cdef long TRUE
cdef long SPAN
cdef long COEFFICIENT
cdef long VIEW
cdef long TERM

cdef class Linear(Propagator):
    cdef public Stack arena
    cdef public Stack scratch
    cdef public long start
    cdef public long end
    cdef public long bound
    cdef public long first_free
    @cython.locals(x=cython.long, coefficient=cython.long)
    cpdef object post(self, Engine engine, Sum total, long condition)
    @cython.locals(widest=cython.long)
    cpdef bint propagate(self) except -1
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(source=cython.long, latest=cython.long)
    cpdef long explain_shift(self, long tag, long view) except? -99
    cpdef dict weights(self)
    cpdef object explain_slope(self, long tag, long view)
    @cython.locals(kept=cython.long)
    cdef inline long _drop_terms(self, long excess) except? -99
    cdef inline object _weaken(self, long excess)

cdef class ExactLinear(Propagator):
    cdef public Engine engine
    cdef public Sum total
    @cython.locals(view=cython.long, slack=object, x=cython.long, highest=object)
    cpdef bint propagate(self) except -1
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)
    @cython.locals(x=cython.long)
    cpdef object explain(self, long tag, long view, long value)
    cpdef object explain_slope(self, long tag, long view)

@cython.locals(view=cython.long, deep_terms=cython.long, x=cython.long, size=object)
cdef bint _post_as_clauses(Engine engine, Sum total, object overshoot, long condition) except -1

@cython.locals(x=cython.long, room=object)
cdef bint _post_as_at_most_one(Engine engine, Sum total) except -1

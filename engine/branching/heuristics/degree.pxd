# Written by scripts/declare.py from the annotations of degree.py.
cimport cython

from fzn_engine.branching.changes cimport Changes
from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.branching.network cimport Network
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long CLAUSE
cdef long NO_ORIGIN
cdef long RATIO
cdef long TIES

cdef class Degree(Heuristic):
    cdef public Network network
    cdef public long mix
    cdef readonly long[::1] degrees
    @cython.locals(degree=double)
    cpdef double score(self, long x) except? -99

cdef class DynamicDegree(Degree):
    cdef public Changes changes
    cdef readonly unsigned char[::1] is_free
    cdef readonly long[::1] weights
    cdef readonly long[::1] free_count
    cdef readonly long[::1] free_xor
    @cython.locals(changed=Stack)
    cpdef object refresh(self)
    cdef object _fix(self, long x)
    @cython.locals(degree=cython.long)
    cdef object _release(self, long x)
    cpdef object credit(self, long x, long amount)

cdef class WeightedDegree(DynamicDegree):
    cdef public bint credit_owed
    cdef readonly long[::1] raised_at
    cdef public long failures
    cpdef object after_step(self)
    @cython.locals(propagator=Propagator)
    cpdef object on_conflict(self)
    cdef inline object _raise_weight(self, long constraint)

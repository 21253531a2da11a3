# Written by scripts/declare.py from the annotations of forgetting.py.
cimport cython

from fzn_engine.core.clauses cimport Clauses
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long CLAUSE
cdef long INLINE
cdef long REPLACED
cdef long VIEW_BITS
cdef long VIEW_MASK
cdef long WIDE
cdef long FIRST_LIMIT
cdef long FIRST_STEP
cdef long CROWDED
cdef long LATER_STEP
cdef long LASTING_GLUE

@cython.final
cdef class Forgetting:
    cdef public Clauses clauses
    cdef public Store store
    cdef public long limit
    cpdef bint is_due(self) except -1
    cpdef object reduce(self)
    cdef inline long _worth(self, long clause) except? -99
    cdef inline bint _is_needless(self, long clause, long least_worth) except -1
    cdef inline object _detach_movable(self)
    @cython.locals(reasons=dict, event=cython.long)
    cdef inline object _compact(self, long least_worth)
    cdef inline bint _holds_at_root(self, long clause) except -1
    cdef inline object _forget_wide_values(self)

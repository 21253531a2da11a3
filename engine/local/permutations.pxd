# Written by scripts/declare.py from the annotations of permutations.py.
cimport cython

from fzn_engine.local.domains cimport Domains
from fzn_engine.local.state cimport State
from fzn_engine.model.model cimport Model
from fzn_engine.randomness cimport Random
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long LONGEST_STRETCH

@cython.final
cdef class Permutations:
    cdef public State state
    cdef public Model model
    cdef public Domains domains
    cdef public Random randomness
    cdef public long circuit
    cdef public long subcircuit
    cdef public Stack changes
    cdef public long first
    cdef public long count
    cdef public long base
    cpdef bint move(self, long constraint, long x, long value, bint holds) except -1
    cdef inline long _member(self, long i) except? -99
    cdef inline long _value(self, long i) except? -99
    cdef inline long _holder(self, long value) except? -99
    @cython.locals(i=cython.long)
    cdef inline long _place(self, long x) except? -99
    cdef inline object _change(self, long x, long value)
    cdef inline bint _apply(self) except -1
    cdef inline object _rearrange(self, long x, long value, long holder)
    cdef inline object _slide_values(self, long x, long value)
    cdef inline long _next(self, long node) except? -99
    cdef inline object _link(self, long node, long following)
    cdef inline object _relink(self, long node, long target, long before_target)
    cdef inline object _carry(self, long node, long target, long before_target)
    cdef inline object _reverse(self, long node, long target)

# Written by scripts/declare.py from the annotations of moves.py.
cimport cython

from fzn_engine.local.blame cimport Blame
from fzn_engine.local.domains cimport Domains
from fzn_engine.local.evaluator cimport Evaluator
from fzn_engine.local.permutations cimport Permutations
from fzn_engine.local.state cimport State
from fzn_engine.randomness cimport Random

cdef long NONE
cdef long NARROW

@cython.final
cdef class Moves:
    cdef public Evaluator evaluator
    cdef public State state
    cdef public Domains domains
    cdef public Blame blame
    cdef public Random randomness
    cdef public Permutations permutations
    @cython.locals(holds=cython.bint)
    cpdef bint make(self, long x, long shift) except -1
    @cython.locals(reach=cython.long)
    cdef inline long _value(self, long x, long shift) except? -99
    cdef inline bint _swap(self, long x, long y) except -1

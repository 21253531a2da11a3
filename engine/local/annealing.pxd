# Written by scripts/declare.py from the annotations of annealing.py.
cimport cython

from fzn_engine.local.blame cimport Blame
from fzn_engine.local.evaluator cimport Evaluator
from fzn_engine.local.moves cimport Moves
from fzn_engine.local.state cimport State
from fzn_engine.local.weights cimport Weights
from fzn_engine.randomness cimport Random
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long UNLIMITED
cdef long STEPS_PER_WEIGHING
cdef long LONGEST_CHAIN
cdef long MOST_MENDED
cdef long POLL_WORK
cdef double COLDEST

@cython.final
cdef class Annealing:
    cdef public Evaluator evaluator
    cdef public State state
    cdef public Random randomness
    cdef public Blame blame
    cdef public Moves moves
    cdef public Weights weights
    cdef public long objective
    cdef public long sign
    cdef public Stack searched
    cdef public long cutoff
    cdef readonly long[::1] found
    cdef public long steps
    cdef public long fewest_broken
    cdef public double log_change
    cdef public long changes
    cdef public double heat
    cdef public double cooling
    cdef public double coldness
    cdef public bint heeds_cost
    @cython.locals(is_free=cython.bint)
    cdef inline object _list_searched(self)
    cpdef long cost(self) except? -99
    cpdef object start_from(self, long[::1] values)
    cpdef object reheat(self, double first, double last, long steps)
    cdef inline object _set_coldness(self)
    cpdef bint run(self, long work) except -1
    cpdef object keep(self)
    cdef inline object _step(self)
    cdef inline long _choose(self) except? -99
    cdef inline bint _mend(self, long first) except -1
    cdef inline object _note_change(self, long change)

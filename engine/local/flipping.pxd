# Written by scripts/declare.py from the annotations of flipping.py.
cimport cython

from fzn_engine.local.binary_rows cimport BinaryRows
from fzn_engine.local.flip_scores cimport FlipScores
from fzn_engine.randomness cimport Random
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long UNLIMITED
cdef long MOST_RIVALS
cdef long MOST_WEIGHED
cdef long ROWS_LOOKED_AT
cdef long STEPS_PER_WEIGHING
cdef long TABU_IN_MENDING
cdef long TABU_IN_CHEAPENING
cdef long POLL_WORK

@cython.final
cdef class Flipping:
    cdef public BinaryRows rows
    cdef public FlipScores scores
    cdef public Random randomness
    cdef public long cutoff
    cdef readonly long[::1] found
    cdef public long flips
    cdef readonly long[::1] flipped_at
    cdef public Stack costly
    cdef public long best
    cdef public double best_merit
    cpdef object start_from(self, long[::1] values)
    cpdef bint run(self, long work) except -1
    cdef inline object _keep(self)
    @cython.locals(rivals=cython.long)
    cdef inline object _cheapen(self)
    cdef inline object _mend(self)
    cdef inline object _consider_terms(self, long row, long tabu)
    cdef inline object _consider(self, long x, double merit, long tabu)
    cdef inline object _flip_best(self)
    cdef inline object _weigh(self)

# Written by scripts/declare.py from the annotations of definitions.py.
cimport cython

from fzn_engine.local.domains cimport Domains
from fzn_engine.local.state cimport State
from fzn_engine.local.wiring cimport Wiring
from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long ALWAYS
cdef long AT_MOST_ONE
cdef long FIRST_GLOBAL
cdef long LINEAR
cdef long MANY
cdef long NEVER
cdef long NONE
cdef long PARITY
cdef long AS_COMPILED
cdef long INTRODUCED
cdef long ANY

@cython.final
cdef class Definitions:
    cdef public State state
    cdef public Wiring wiring
    cdef public Model model
    cdef public Domains domains
    cdef readonly int[::1] permutation
    cdef readonly int[::1] output
    cdef readonly int[::1] output_weight
    cdef readonly unsigned char[::1] is_open
    cdef public long inverse
    @cython.locals(is_sum=cython.bint)
    cpdef object choose(self)
    cdef inline object _mark_permutations(self, long kind)
    @cython.locals(is_tied=cython.bint, argument=cython.long)
    cdef inline object _try(self, long constraint, long turn)
    @cython.locals(is_unit=cython.bint, widest=cython.long, most_room=cython.long)
    cdef inline object _try_equation(self, long row, long turn)
    @cython.locals(is_mirror=cython.bint)
    cdef inline bint _take(self, long constraint, long x, long turn) except -1
    cdef inline bint _reads_twice(self, long constraint, long x) except -1
    cdef inline object _find_depths(self, long root)
    cdef inline object _enter(self, Stack path, long constraint)

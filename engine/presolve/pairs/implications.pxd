# Written by scripts/declare.py from the annotations of implications.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.pairs.uses cimport Uses
from fzn_engine.presolve.workspace cimport Workspace
from fzn_engine.stack cimport Stack

cdef long ALWAYS
cdef long AT_MOST_ONE
cdef long CLAUSE
cdef long NEVER
cdef long NONE
cdef long PARITY

@cython.final
cdef class Implications:
    cdef public Workspace space
    cdef public Model model
    cdef public Uses uses
    cdef public long stamp
    cdef readonly int[::1] true_at
    cdef public Stack trail
    cdef readonly int[::1] is_tied
    @cython.locals(is_boolean=cython.bint)
    cpdef object run(self)
    @cython.locals(other=cython.long)
    cdef inline object _try_both(self, long x)
    @cython.locals(candidates=list)
    cdef inline object _grow_clique(self, long clique)
    @cython.locals(done=cython.long)
    cdef inline bint _probe(self, long condition) except -1
    cdef inline bint _is_true(self, long condition) except -1
    cdef inline bint _set(self, long condition) except -1
    @cython.locals(true=cython.long, free=cython.long, free_count=cython.long)
    cdef inline bint _visit(self, long constraint) except -1
    cdef inline bint _deny_all_but(self, long constraint, long term) except -1

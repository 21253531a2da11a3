# Written by scripts/declare.py from the annotations of clauses.py.
cimport cython

from fzn_engine.core.clauses cimport Clauses
from fzn_engine.core.engine cimport Engine
from fzn_engine.lp.writer cimport Writer
from fzn_engine.stack cimport Stack

cdef long NO_ORIGIN
cdef long HEAD
cdef long IS_EXACT
cdef long LEFT
cdef long ORIGIN
cdef long RIGHT

@cython.final
cdef class ClauseRows:
    cdef public Engine engine
    cdef public Clauses clauses
    cdef public Writer writer
    cdef public long most_terms
    cdef public object covered
    cdef inline bint _has_room(self) except -1
    @cython.locals(words=Stack, i=cython.long)
    cpdef object write_tallies(self)
    cdef inline bint _is_wanted(self, long origin) except -1
    @cython.locals(clause=cython.long)
    cpdef object write_clauses(self)

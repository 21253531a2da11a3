# Written by scripts/declare.py from the annotations of edge_finding.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.scheduling.envelope cimport Envelope
from fzn_engine.propagators.scheduling.tasks cimport Tasks
from fzn_engine.propagators.sorting cimport Ordering

cdef long SLOW

cdef class EdgeFinding(Propagator):
    cdef public Tasks tasks
    cdef public long side
    cdef public Envelope envelope
    cdef readonly long[::1] leaf
    cdef public Ordering by_earliest
    cdef public Ordering by_latest
    cdef public Ordering by_earliest_end
    cdef public Ordering by_latest_end
    cpdef bint propagate(self) except -1
    cdef inline object _put_in(self, long i)
    cdef inline long _start_of(self, long leaf) except? -99
    @cython.locals(added=cython.long)
    cdef inline bint _detect_precedences(self) except -1
    cdef inline bint _follow_the_others(self, long i) except -1
    cdef inline bint _find_edges(self) except -1
    cdef inline bint _turn_away(self, long i) except -1
    cdef inline object _explain_set(self, long first, long second, long deadline)

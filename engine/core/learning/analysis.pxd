# Written by scripts/declare.py from the annotations of analysis.py.
cimport cython

from fzn_engine.core.clauses cimport Clauses
from fzn_engine.core.engine cimport Engine
from fzn_engine.core.learning.explainer cimport Explainer
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long BINARY
cdef long CLAUSE
cdef long DECISION
cdef long NONE
cdef long UNSEEN
cdef long SEEN
cdef long IMPLIED
cdef long NEEDED
cdef long MINIMISE_DEPTH
cdef long MINIMISE_COST

@cython.final
cdef class Analysis:
    cdef public Engine engine
    cdef public Store store
    cdef public Premises because
    cdef public Clauses clauses
    cdef public Explainer explainer
    cdef readonly unsigned char[::1] state
    cdef readonly long[::1] needed
    cdef public Stack touched
    cdef readonly int[::1] strongest
    cdef readonly long[::1] level_stamp
    cdef public long stamp
    cdef public long level
    cdef public long open_count
    cdef public Stack nogood
    cdef public Stack involved
    cdef public Stack clause
    cdef public long glue
    cdef public long floor
    cdef public long above_floor
    @cython.locals(level=cython.long)
    cpdef long conflict_level(self) except? -99
    cpdef long learn(self, long level) except? -99
    cpdef object trace_to_decisions(self)
    cpdef object note_premises(self)
    cpdef bint assert_clause(self) except -1
    cdef inline object _begin(self, long level)
    cdef inline object _end(self)
    cdef inline object _take_premises(self)
    cdef inline long _latest_open(self, long before) except? -99
    cdef inline object _resolve(self, long event)
    @cython.locals(kept=cython.long)
    cdef inline object _keep_strongest(self, long pivot)
    @cython.locals(kept=cython.long)
    cdef inline object _minimise(self, long pivot)
    cdef inline bint _follows(self, long event, long value, long depth) except -1
    @cython.locals(in_reach=cython.bint)
    cdef inline bint _premise_follows(self, long premise, long before, long depth) except -1
    @cython.locals(propagator=Propagator)
    cdef inline bint _is_cheap(self, long event) except -1
    @cython.locals(back_level=cython.long)
    cdef inline long _write_clause(self, long pivot) except? -99
    cdef inline long _negation(self, long event) except? -99

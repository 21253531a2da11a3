# Written by scripts/declare.py from the annotations of engine.py.
cimport cython

from fzn_engine.core.clauses cimport Clauses
from fzn_engine.core.creeping.compaction cimport Compactor
from fzn_engine.core.creeping.cycles cimport CycleFinder
from fzn_engine.core.lists cimport Lists
from fzn_engine.core.prefetch cimport Prefetcher
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long ASLEEP
cdef long AXIOM
cdef long FALSE
cdef long FOREVER
cdef long NO_ORIGIN
cdef long NONE
cdef long OUTSIDE
cdef long SLOW
cdef long TRUE
cdef long VIEW_MASK
cdef long VIOLATION
cdef long CHECK_WORK
cdef long IDLE
cdef long LONG_TRAIL
cdef long FIRST_CYCLE_CHECK
cdef long FIRST_SLOPE_CHECK

@cython.final
cdef class Engine:
    cdef public Store store
    cdef public long next_check
    cdef public long deadline
    cdef public Premises because
    cdef public Clauses clauses
    cdef public Prefetcher prefetcher
    cdef public list propagators
    cdef public CycleFinder cycles
    cdef public object slopes
    cdef public Compactor compactor
    cdef public Stack arena
    cdef public dict shared_data
    cdef public Stack tallies
    cdef public bint frugal
    cdef public bint inconsistent
    cdef public long origin
    cdef public long guard
    cdef public Lists on_bound
    cdef public Lists on_fix
    cdef public Lists on_hole
    cdef readonly long[::1] queue_head
    cdef readonly long[::1] queue_tail
    cdef public Stack next_queued
    cdef public Stack priorities
    cdef public long clause_head
    cdef public long wake_head
    cdef public long trail_epoch
    cdef public long failed_origin
    cdef public long propagations
    cdef public dict constants
    cdef public dict numbers
    cdef public Stack scratch
    cpdef long new_variable(self, long low, long high) except? -99
    cpdef long new_literal(self) except? -99
    cpdef long constant(self, long value) except? -99
    cpdef bint is_boolean(self, long x) except -1
    cpdef long as_number(self, long literal) except? -99
    cpdef object tie(self, long first, long second)
    cdef inline object _define(self, long premise, long conclusion)
    cpdef object require(self, long literal)
    cpdef object restrict(self, long x, long low, long high)
    cpdef object forbid(self, long x, long low, long high)
    cpdef object add_clause(self, list literals)
    cpdef object add_scratch_clause(self)
    cpdef object add_learnt_clause(self, list literals, long glue)
    cpdef object add_implication(self, long premise, long conclusion)
    @cython.locals(kept=cython.long)
    cdef inline bint _simplify_scratch(self) except -1
    @cython.locals(opposite=cython.bint)
    cdef inline bint _exhaust(self, long first, long second) except -1
    cpdef object post(self, Propagator propagator, long condition)
    cdef inline object _subscribe(self, Lists lists, long key, Propagator propagator, long detail)
    cpdef object watch_lower(self, long view, Propagator propagator, long tag=*)
    cpdef object watch_literal(self, long literal, Propagator propagator, long tag=*)
    cpdef object watch_bounds(self, long x, Propagator propagator, long tag=*)
    cpdef object watch_fix(self, long x, Propagator propagator, long tag=*)
    cpdef object watch_domain(self, long x, Propagator propagator, long tag=*)
    cpdef object watch_holes(self, long x, Propagator propagator, long tag=*)
    cpdef object watch_sum(self, long view, Propagator propagator, long weight)
    cpdef object enqueue(self, long propagator)
    cdef inline long _dequeue(self) except? -99
    @cython.locals(runs=cython.long, next_cycle_check=cython.long, propagator=Propagator)
    cpdef bint propagate(self) except -1
    cdef inline object _clear_queue(self)
    cdef inline object _mind_deadline(self)
    cdef inline bint _shorten_trail(self, long first_event) except -1
    cpdef bint settle(self) except -1
    cpdef object spend(self, long work)
    @cython.locals(prefetches=cython.bint)
    cdef inline bint _run_clauses(self) except -1
    cdef inline bint _run(self, Propagator propagator) except -1
    cdef inline object _wake_all(self)
    cdef inline bint _makes_hole(self, long event) except -1
    cdef inline bint _fixes(self, long event) except -1
    cdef inline object _wake(self, Lists lists, long key, long rise)
    @cython.locals(propagator=Propagator)
    cdef inline bint _notify(self, long number, long tag) except -1
    cpdef object backtrack(self, long level)
    cdef inline object _forget_root_events(self)

# Written by scripts/declare.py from the annotations of search.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.learning.analysis cimport Analysis
from fzn_engine.core.learning.forgetting cimport Forgetting
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.store cimport Store
from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.brancher cimport Completion
from fzn_engine.search.enumeration cimport Enumeration
from fzn_engine.search.glue_trend cimport GlueTrend
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long DECISION
cdef long FALSE
cdef long FOREVER
cdef long NONE
cdef long RECORDED
cdef long TRUE
cdef long VIEW_MASK
cdef long BACKJUMP
cdef long CHRONOLOGICAL
cdef long EXHAUSTED
cdef long FOUND
cdef long GRACE_WORK
cdef long LEARN
cdef long PAUSED
cdef long REFUTED
cdef long SHARED_SIZE
cdef long SHARED_GLUE
cdef long MOST_EXPORTS
cdef long MOST_ENCLOSURES
cdef long GO_ON

@cython.final
cdef class Search:
    cdef public Engine engine
    cdef public Store store
    cdef public Premises because
    cdef public Stepper stepper
    cdef public Analysis analysis
    cdef public Preferences preferences
    cdef public long lookback
    cdef public object report
    cdef public Enumeration enumeration
    cdef public Completion completion
    cdef public object audit
    cdef public Forgetting forgetting
    cdef public GlueTrend trend
    cdef public Stack assumptions
    cdef public long assumed
    cdef public Stack core
    cdef public long droppable_from
    cdef public Stack exports
    cdef public bint diving
    cdef public bint restart_on_solution
    cdef public bint is_reusable
    cdef public long failure_limit
    cdef public long outcome
    cdef public long floor
    cdef public long enclosures
    cdef public long solutions
    cdef public long choice_points
    cdef public long nodes
    cdef public long failures
    cdef public long backjumps
    cdef public long nogoods
    cdef public long peak_depth
    cpdef object list_solutions(self, list outputs)
    cpdef bint settle(self) except -1
    cpdef long run(self, Brancher brancher, long failures, long work) except? -99
    cpdef bint enclose(self, long work) except -1
    cpdef object release(self)
    cdef inline bint _settle_floor(self) except -1
    cdef inline object _walk(self, Brancher brancher, long work_limit)
    cdef inline bint _audited(self, bint consistent) except -1
    cdef inline bint _descend(self, Brancher brancher) except -1
    cdef inline bint _decide(self, long literal, long x) except -1
    cdef inline bint _assume(self) except -1
    cdef inline bint _retreat(self) except -1
    cdef inline bint _retreat_from_premises(self, long level) except -1
    cdef inline bint _end(self, long outcome) except -1
    cdef inline bint _learn(self) except -1
    cpdef object export(self, Stack clause, long glue)
    cdef inline bint _backjump(self) except -1
    cdef inline bint _refute(self, long level, long reason) except -1
    cdef inline object _go_back(self, long level, long x)
    cpdef object adopt(self, long[::1] solution)
    cdef inline object _set_cutoff(self)
    cdef inline bint _leave_solution(self) except -1
    cdef inline bint _leave_listed_solution(self) except -1
    cdef inline bint _turn(self, Enumeration enumeration, long length) except -1
    cdef inline object _accept(self)

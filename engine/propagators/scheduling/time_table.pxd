# Written by scripts/declare.py from the annotations of time_table.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.scheduling.tasks cimport Tasks
from fzn_engine.propagators.sorting cimport Ordering

cdef long COSTLY
cdef long FOREVER
cdef long NONE
cdef long PEAK
cdef long LATER
cdef long EARLIER
cdef long SHORTER
cdef long THINNER
cdef long ABSENT
cdef long MOST_STEPS

cdef class TimeTable(Propagator):
    cdef public Tasks tasks
    cdef public long capacity
    cdef public Ordering rises
    cdef public Ordering falls
    cdef public long steps
    cdef readonly long[::1] time
    cdef readonly long[::1] level
    cdef public long peak
    cpdef bint propagate(self) except -1
    cdef inline bint _is_compulsory(self, long i) except -1
    @cython.locals(fallen=cython.long)
    cdef inline object _build_profile(self)
    cdef inline long _fall_until(self, long rank, long time) except? -99
    cdef inline object _add_step(self, long time, long change)
    @cython.locals(first=cython.long)
    cdef inline long _step_at(self, long time) except? -99
    @cython.locals(is_own=cython.bint)
    cdef inline long _room(self, long i, long step) except? -99
    cdef inline bint _set(self, long view, long value, long rule, long i, long time) except -1
    @cython.locals(can_move=cython.bint)
    cdef inline bint _fit(self, long i) except -1
    cdef inline bint _push_later(self, long i) except -1
    cdef inline bint _push_earlier(self, long i) except -1
    cdef inline bint _limit_duration(self, long i) except -1
    cdef inline bint _limit_demand(self, long i) except -1
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(load=cython.long)
    cdef inline long _explain_load(self, long skipped, long first, long last, long wanted) except? -99

# Written by scripts/declare.py from the annotations of energy.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.resting cimport Resting
from fzn_engine.propagators.scheduling.tasks cimport Tasks
from fzn_engine.propagators.sorting cimport Ordering

cdef long NONE
cdef long MOST_REST

cdef class Energy(Resting):
    cdef public Tasks tasks
    cdef public long capacity
    cdef public Ordering by_start
    cdef readonly long[::1] after_start
    cdef readonly long[::1] after_end
    @cython.locals(is_free=cython.bint)
    cpdef bint check(self) except -1
    cdef inline long _part(self, long i, long begin, long end) except? -99
    cdef inline object _add_up_parts(self)
    @cython.locals(free_energy=cython.long, greediest=cython.long, most_extra=cython.long)
    cdef inline bint _check_windows(self, long last) except -1
    cdef inline bint _delay(self, long i, long begin, long end, long spare) except -1
    cdef inline object _explain_window(self, long skipped, long begin, long end)

# Written by scripts/declare.py from the annotations of workspace.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.undo cimport Undo
from fzn_engine.stack cimport Stack

cdef long ALWAYS
cdef long FIRST_GLOBAL
cdef long LIMIT
cdef long NEVER
cdef long NONE
cdef long UNLIMITED
cdef long SAFE
cdef long POLL_WORK
cdef long TRIAL_WORK
cdef long WORK_PER_CHANGE

@cython.final
cdef class Workspace:
    cdef public Model model
    cdef public Undo undo
    cdef public object poll
    cdef public long work
    cdef public long next_poll
    cdef public long work_limit
    cdef public long changes
    cdef public Stack scope
    cdef readonly unsigned char[::1] is_kept
    cdef readonly unsigned char[::1] is_frozen
    cdef readonly unsigned char[::1] is_spaced
    cdef readonly long[::1] use_count
    cdef readonly long[::1] last_use
    cdef readonly unsigned char[::1] is_in_global
    cdef public long counted_at
    cdef public long trial_end
    cpdef object spend(self, long work)
    cpdef bint may_go_on(self) except -1
    cpdef object start_trial(self)
    cpdef bint is_paying(self) except -1
    cpdef long version(self) except? -99
    @cython.locals(is_global=cython.bint)
    cpdef object count_uses(self)
    cpdef long new_variable(self, long sort, long low, long high) except? -99
    cpdef long new_set(self, long sort, object universe) except? -99
    cpdef long constant(self, long value) except? -99
    cdef inline long _with_room(self, long variable) except? -99
    cpdef object narrow(self, long variable, long low, long high)
    @cython.locals(ranges=object)
    cpdef object restrict(self, long variable, object allowed)
    cdef inline object _set_bounds(self, long variable, long low, long high)
    cpdef object require(self, long condition)
    cpdef long settled(self, long condition) except? -99
    cpdef object eliminate(self, long variable, long constraint)
    cpdef list equations(self, long most_terms)
    cpdef object remove(self, long constraint)
    cpdef object decide(self, long constraint, bint holds)
    cpdef bint is_safe(self, long first, long second) except -1
    cpdef bint take_from_sides(self, long row, long weight, long value) except -1
    cpdef object negate_row(self, long row)

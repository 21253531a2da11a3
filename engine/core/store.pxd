# Written by scripts/declare.py from the annotations of store.py.
cimport cython

from fzn_engine.core.values cimport ValueTable
from fzn_engine.core.wide cimport WideValues
from fzn_engine.stack cimport Stack

from fzn_engine.core cimport processor

cdef long DECISION
cdef long EQUALS
cdef long FALSE
cdef long FIXED
cdef long FOREVER
cdef long HOLES
cdef long LIMIT
cdef long NONE
cdef long OUTSIDE
cdef long TRUE
cdef long VIEW_BITS
cdef long VIEW_MASK
cdef long WIDE
cdef long ZERO
cdef long POLL_WORK
cdef long SHORT_WALK
cdef long BOOKMARKS
cdef long UNDO_AHEAD

@cython.final
cdef class Store:
    cdef public object poll
    cdef public long next_poll
    cdef public long variable_count
    cdef readonly long[::1] bounds
    cdef readonly long[::1] root_bounds
    cdef readonly int[::1] last_event
    cdef readonly int[::1] role
    cdef readonly long[::1] own_value
    cdef public ValueTable values
    cdef public Stack hole_cell
    cdef public WideValues wide
    cdef public long event_count
    cdef readonly int[::1] event_view
    cdef readonly long[::1] event_old
    cdef readonly long[::1] event_new
    cdef readonly int[::1] event_previous
    cdef readonly int[::1] event_level
    cdef readonly int[::1] event_reason
    cdef readonly long[::1] event_tag
    cdef readonly int[::1] bookmarks
    cdef public Stack cells
    cdef readonly long[::1] undo
    cdef public long undo_size
    cdef public Stack recorded
    cdef public long level
    cdef public Stack level_events
    cdef public Stack level_undo
    cdef public Stack level_recorded
    cdef public Stack level_serial
    cdef public long levels_opened
    cdef public long conflict_view
    cdef public long conflict_value
    cdef public long conflict_reason
    cdef public long conflict_tag
    cdef public long work
    cpdef object spend(self, long work)
    cpdef long new_variable(self, long low, long high) except? -99
    cdef inline object _grow_variables(self)
    cpdef long min(self, long x) except? -99
    cpdef long max(self, long x) except? -99
    cpdef bint is_fixed(self, long x) except -1
    cpdef long size(self, long x) except? -99
    cpdef bint has_holes(self, long x) except -1
    cpdef bint contains(self, long x, long value) except -1
    cpdef long next_value(self, long x, long value) except? -99
    cpdef list domain(self, long x)
    cpdef long owner(self, long x) except? -99
    cpdef long literal(self, long view, long value) except? -99
    cpdef long at_most(self, long x, long value) except? -99
    cpdef long value_of(self, long literal) except? -99
    cpdef long negation(self, long literal) except? -99
    cpdef bint is_true(self, long literal) except -1
    cpdef bint is_false(self, long literal) except -1
    cpdef long equals(self, long x, long value) except? -99
    cpdef bint tighten(self, long view, long value, long reason, long tag) except -1
    cpdef bint make_true(self, long literal, long reason, long tag) except -1
    cpdef bint make_false(self, long literal, long reason, long tag) except -1
    cpdef bint fail(self, long reason, long tag) except -1
    cpdef bint remove(self, long x, long value, long reason, long tag) except -1
    cpdef long removed_value(self, long x, long view) except? -99
    cpdef bint remove_range(self, long x, long low, long high) except -1
    cpdef object encode(self, long x)
    cdef inline object _record(self, long view, long value, long reason, long tag)
    cpdef object prefetch(self, long view)
    cdef inline object _grow_trail(self)
    cpdef long slot_of(self, long x, long value) except? -99
    cpdef object count_walk(self, long slots)
    cdef inline bint _is_hole(self, long slot) except -1
    cdef inline long _table_of(self, long x) except? -99
    cdef inline long _boolean_of(self, long x, long value) except? -99
    cdef inline object _count_holes(self, long table, long change)
    @cython.locals(holes_passed=cython.long)
    cdef inline object _follow_bound(self, long view, long old)
    cdef inline bint _follow_boolean(self, long view) except -1
    cdef inline bint _follow_hole(self, long x, long value) except -1
    cpdef long new_cells(self, long count, long value) except? -99
    cpdef object set_cell(self, long cell, long value)
    cpdef object open_level(self)
    cpdef object backtrack(self, long level)
    cpdef object forget_root_events(self)
    cpdef long event_of(self, long view, long value) except? -99
    cpdef long bound_before(self, long view, long moment) except? -99
    cpdef long event_before(self, long view, long moment) except? -99
    @cython.locals(is_ours=cython.bint, steps=cython.long)
    cdef inline long _earliest(self, long view, long value, long moment) except? -99

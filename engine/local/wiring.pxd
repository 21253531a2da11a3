# Written by scripts/declare.py from the annotations of wiring.py.
cimport cython

from fzn_engine.local.domains cimport Domains
from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long WIDEST_TALLY
cdef long AT_MOST_ONE
cdef long CLAUSE
cdef long CONDITION
cdef long FIRST_GLOBAL
cdef long LIMIT
cdef long LINEAR
cdef long MANY
cdef long NONE
cdef long NUMBER
cdef long RANGES
cdef long UNLIMITED
cdef long MOST_TALLY_CELLS
cdef long POLL_EVERY

@cython.final
cdef class Wiring:
    cdef public Model model
    cdef public Domains domains
    cdef public object poll
    cdef public bint fits
    cdef readonly unsigned char[::1] is_used
    cdef readonly long[::1] least
    cdef readonly long[::1] most
    cdef readonly long[::1] tally
    cdef public long cell_count
    cdef public long deepest
    cdef public Stack terms
    cdef readonly int[::1] scope_start
    cdef public Stack scope
    cdef readonly int[::1] use_start
    cdef readonly int[::1] use_constraint
    cdef readonly long[::1] use_weight
    cpdef object list_terms(self, long constraint)
    @cython.locals(counted=cython.long, weighed=cython.long, weight=cython.long)
    cdef inline object _list_arguments(self, long constraint)
    cdef inline object _add(self, long x, long weight)
    cdef inline object _find_scopes(self)
    cdef inline object _add_scope(self, long constraint)
    @cython.locals(negated=cython.long)
    cdef inline object _set_sides(self, long row)
    @cython.locals(least=cython.long, most=cython.long)
    cdef inline object _place_tally(self, long constraint, long argument)
    cdef inline object _find_uses(self)

# Written by scripts/declare.py from the annotations of binary_rows.py.
cimport cython

from fzn_engine.local.domains cimport Domains
from fzn_engine.local.wiring cimport Wiring
from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long FAR
cdef long FIRST_GLOBAL
cdef long PARITY
cdef long UNLIMITED

@cython.final
cdef class BinaryRows:
    cdef public Wiring wiring
    cdef public Model model
    cdef public Domains domains
    cdef public Stack variables
    cdef public long count
    cdef public Stack start
    cdef public Stack variable
    cdef public Stack weight
    cdef public Stack most
    cdef public Stack largest
    cdef readonly double[::1] unit
    cdef readonly int[::1] use_start
    cdef readonly int[::1] use_row
    cdef readonly long[::1] use_weight
    cdef readonly long[::1] cost
    cdef public long base_cost
    cdef public bint fits
    cdef inline bint _is_wide(self, long x) except -1
    @cython.locals(base=object, reach=object, x=cython.long)
    cdef inline bint _read_costs(self) except -1
    @cython.locals(spare=cython.long)
    cdef inline bint _read_rows(self) except -1
    cdef inline bint _has_wide_term(self, long row) except -1
    @cython.locals(largest=cython.long)
    cdef inline object _add(self, long row, long sign, long most)
    cdef inline object _find_uses(self)

# Written by scripts/declare.py from the annotations of compact_table.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.incremental cimport Incremental

cdef long COSTLY
cdef long NONE
cdef long TRUE
cdef long WORD
cdef long FULL

cdef class CompactTable(Incremental):
    cdef public long width
    cdef readonly long[::1] cells
    cdef readonly long[::1] literals
    cdef readonly long[::1] mask_start
    cdef readonly long[::1] mask_word
    cdef readonly long[::1] mask_bits
    cdef readonly long[::1] residue
    cdef public long possible
    cdef readonly long[::1] named_at
    cdef public long explanations
    @cython.locals(is_lost=cython.bint)
    cpdef bint propagate(self) except -1
    cdef inline long _rows_left(self, long k) except? -99
    cdef inline object _drop_rows(self, long entry)
    cdef inline bint _has_row(self, long entry) except -1
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(lost=cython.long)
    cdef inline object _explain_row(self, long start, long own)

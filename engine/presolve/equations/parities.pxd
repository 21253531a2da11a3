# Written by scripts/declare.py from the annotations of parities.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long CONDITION
cdef long LINEAR
cdef long NEVER
cdef long NUMBER
cdef long PARITY
cdef long MOST_ROWS
cdef long WORD
cdef long ONE

@cython.final
cdef class Parities:
    cdef public Workspace space
    cdef public Model model
    cdef public list equations
    cdef public list sources
    cpdef object run(self)
    @cython.locals(remainder=cython.long)
    cdef inline object _gather(self)
    cdef inline bint _is_wide(self, long x) except -1
    @cython.locals(has_slack=cython.bint)
    cdef inline bint _has_even_slack(self, long row) except -1
    cdef inline object _add_xor(self, long c)
    cdef inline object _add_row(self, long row)
    @cython.locals(equation=object, x=cython.long)
    cdef inline object _add(self, long source, list variables, long side)
    cdef inline object _add_definitions(self)
    cdef inline object _add_system(self, list members)
    cdef inline object _close(self, list binary, list rows, list sources)
    @cython.locals(reduced=list)
    cdef inline list _reduced(self, list rows)

@cython.locals(having=dict)
cdef list _systems(list equations)

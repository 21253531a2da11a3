# Written by scripts/declare.py from the annotations of knapsacks.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long INTEGER
cdef long LIMIT
cdef long LINEAR
cdef long NEVER
cdef long NUMBER
cdef long VARIABLE
cdef long LEAST_ITEMS
cdef long MOST_ROWS

@cython.final
cdef class Knapsacks:
    cdef public Workspace space
    cdef public Model model
    cpdef object run(self)
    @cython.locals(fits=cython.bint)
    cdef inline list _capacity_rows(self, dict items)
    cdef inline object _gain(self, object goal, long source)

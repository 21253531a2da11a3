# Written by scripts/declare.py from the annotations of objective.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long NONE
cdef long MOST_TERMS

@cython.final
cdef class Expansion:
    cdef public Workspace space
    cdef public Model model
    cdef public object used
    cpdef object run(self)
    @cython.locals(searches=cython.long, x=cython.long)
    cdef inline object _expand(self, object goal)
    @cython.locals(factor=object)
    cdef inline list _substitute(self, object goal, long x, long row)
    @cython.locals(longest=cython.long, length=cython.long)
    cdef inline long _longest_equation_on(self, long x) except? -99

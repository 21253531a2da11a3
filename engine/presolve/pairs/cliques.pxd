# Written by scripts/declare.py from the annotations of cliques.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long AT_MOST_ONE
cdef long CLAUSE
cdef long LINEAR
cdef long NEVER
cdef long VARIABLE
cdef long LEAST_DISTINCT
cdef long LEAST_EXCLUSIVE
cdef long MOST_EDGES

@cython.final
cdef class Cliques:
    cdef public Workspace space
    cdef public Model model
    cdef public dict distinct
    cdef public dict exclusive
    cdef public long edge_count
    cpdef object run(self)
    @cython.locals(differ=cython.bint)
    cdef inline object _look_at(self, long constraint)
    cdef inline object _add(self, object graph, long constraint)
    cdef inline object _replace(self, list edges, long kind)

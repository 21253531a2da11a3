# Written by scripts/declare.py from the annotations of disjunctive.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.scheduling.edge_finding cimport EdgeFinding

cdef long LIMIT
cdef long TRUE
cdef long EDGE_FINDING_FROM

@cython.locals(sums_fit=cython.bint, has_orders=cython.bint)
cdef object _post_unary(Engine engine, list tasks)

cdef object _post_order(Engine engine, object first, object second)

# Written by scripts/declare.py from the annotations of disjunctive.py.
cimport cython

from engine.core.engine cimport Engine
from engine.propagators.edge_finding cimport EdgeFinding

cdef long LIMIT
cdef long TRUE
cdef long EDGE_FINDING_FROM

cdef object _post_order(Engine engine, object first, object second)

# Written by scripts/declare.py from the annotations of membership.py.
cimport cython

from fzn_engine.core.engine cimport Engine

cdef long LIMIT
cdef long HOLE_LIMIT

# Written by scripts/declare.py from the annotations of boolean.py.
cimport cython

from fzn_engine.core.engine cimport Engine

cdef long FALSE
cdef long TRUE

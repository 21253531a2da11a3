# Written by scripts/declare.py from the annotations of lexicographic.py.
cimport cython

from fzn_engine.core.engine cimport Engine

cdef long FALSE
cdef long TRUE

# Written by scripts/declare.py from the annotations of lexicographic.py.
cimport cython

from engine.core.engine cimport Engine

cdef long FALSE
cdef long TRUE

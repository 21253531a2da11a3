# Written by scripts/declare.py from the annotations of grid.py.
cimport cython

cdef long STEPS
cdef long REACH
cdef long LAST

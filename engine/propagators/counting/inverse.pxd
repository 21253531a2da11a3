# Written by scripts/declare.py from the annotations of inverse.py.
cimport cython

from fzn_engine.core.engine cimport Engine

@cython.locals(j=cython.long)
cdef object _post_one_way(Engine engine, list f, long f_first, list g, long g_first)

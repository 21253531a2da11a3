# Written by scripts/declare.py from the annotations of size.py.
cimport cython

from fzn_engine.model.model cimport Model

@cython.locals(count=cython.long)
cdef long _open_count(Model model) except? -99

@cython.locals(count=cython.long)
cdef long _live_count(Model model) except? -99

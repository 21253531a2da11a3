# Written by scripts/declare.py from the annotations of table.py.
cimport cython

from fzn_engine.core.engine cimport Engine

@cython.locals(firsts=dict, rows=dict)
cdef list _possible_rows(Engine engine, list views, list cells)

@cython.locals(supports=dict)
cdef object _post_pairs(Engine engine, list views, list rows, long side)

@cython.locals(supports=list)
cdef object _post_rows(Engine engine, list views, list rows)

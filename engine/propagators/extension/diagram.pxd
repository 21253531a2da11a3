# Written by scripts/declare.py from the annotations of diagram.py.
cimport cython

from fzn_engine.core.engine cimport Engine

cdef long TRUE

@cython.locals(known=dict)
cdef dict _reduce(Engine engine, list layers, list accepting)

@cython.locals(futures=dict, numbers=dict)
cdef object _merged(object layer, dict below)

cdef object _post_layers(Engine engine, list xs, list layers, long root, list accepting)

cdef bint _has_one_path(list layers) except -1

@cython.locals(supports=dict, entering=dict, by_label=dict, following=dict, labels=dict)
cdef dict _post_layer(Engine engine, long x, object layer, dict nodes, bint is_flow)

@cython.locals(is_partition=cython.bint)
cdef object _tally_values(Engine engine, long x, dict by_label, dict supports)

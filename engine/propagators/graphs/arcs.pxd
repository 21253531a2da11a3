# Written by scripts/declare.py from the annotations of arcs.py.
cimport cython

@cython.final
cdef class Arcs:
    cdef public long node_count
    cdef public long count
    cdef readonly long[::1] tail
    cdef readonly long[::1] head
    cdef readonly long[::1] literal
    cdef readonly long[::1] first_leaving
    cdef readonly long[::1] leaving
    cdef readonly long[::1] first_entering
    cdef readonly long[::1] entering

cdef long[::1] _firsts(list ends, long node_count)

cdef long[::1] _sorted_by(list ends)

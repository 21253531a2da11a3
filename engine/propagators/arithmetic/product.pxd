# Written by scripts/declare.py from the annotations of product.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator

cdef long LIMIT
cdef long TRUE

cdef class Product(Propagator):
    cdef public long x
    cdef public long y
    cdef public long z
    @cython.locals(x_flip=cython.bint, y_flip=cython.bint, x=cython.long, y=cython.long, z=cython.long)
    cpdef bint propagate(self) except -1
    cdef inline bint _bound_product(self, long x, long y, long z) except -1
    cdef inline bint _bound_factor(self, long x, long y, long z) except -1
    cdef inline bint _product_corners(self, long x, long y, long z) except -1
    cdef inline bint _factor_corners(self, long x, long y, long z) except -1

cdef class Square(Propagator):
    cdef public long x
    cdef public long z
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)

cdef long _times(long a, long b) except? -99

cdef long _divide_up(long a, long b) except? -99

@cython.locals(root=cython.long)
cdef long _root(long square) except? -99

cdef long _magnitude(Engine engine, long x) except? -99

cdef object _post_division(Engine engine, long x, long y, long quotient, long rest)

cdef long _no_larger_than(Engine engine, long x) except? -99

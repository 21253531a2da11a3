# Written by scripts/declare.py from the annotations of orders.py.
cimport cython

from fzn_engine.portfolio.neighbourhoods.stretches cimport AlikeValues
from fzn_engine.portfolio.neighbourhoods.tasks cimport TaskFinder
from fzn_engine.portfolio.pins cimport Pins
from fzn_engine.randomness cimport Random
from fzn_engine.stack cimport Stack

cdef long MOST_PREDECESSORS

cdef class Orders(AlikeValues):
    cdef public Pins pins
    cdef public TaskFinder tasks
    cdef readonly long[::1] values
    @cython.locals(resource=Stack)
    cpdef object choose(self, long count)
    cdef inline long _view(self, long x) except? -99
    cdef inline bint _is_kept(self, long x) except -1
    @cython.locals(holds=cython.bint)
    cpdef object keep_the_rest(self)
    cdef inline object _keep_order(self, Stack resource)
    @cython.locals(begins=cython.long, place=cython.long, count=cython.long, latest_start=cython.long, end=cython.long, start=cython.long, i=cython.long)
    cdef inline object _follow(self, Stack resource, list kept, long later)

# Written by scripts/declare.py from the annotations of values.py.
cimport cython

from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.core.store cimport Store
from fzn_engine.randomness cimport Random
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.stepper cimport Listener

cdef class ValueChoice(Listener):
    cdef public Store store
    cpdef long pick(self, long x) except? -99
    cpdef long nth_value(self, long x, long rank) except? -99
    cpdef long nearest_value(self, long x, long target) except? -99

cdef class Greatest(ValueChoice):
    cpdef long pick(self, long x) except? -99

cdef class Median(ValueChoice):
    cpdef long pick(self, long x) except? -99

cdef class Middle(ValueChoice):
    cpdef long pick(self, long x) except? -99

cdef class AnyValue(ValueChoice):
    cdef public Random randomness
    cpdef long pick(self, long x) except? -99

cdef class OwnValue(ValueChoice):
    cdef public Heuristic heuristic
    cpdef long pick(self, long x) except? -99

cdef class FromBest(ValueChoice):
    cdef public Preferences preferences
    cdef public ValueChoice otherwise
    cpdef long pick(self, long x) except? -99

# Written by scripts/declare.py from the annotations of domain.py.
cimport cython

from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper

cdef class SmallestDomain(Heuristic):
    cpdef double score(self, long x) except? -99

cdef class LargestDomain(SmallestDomain):
    cpdef double score(self, long x) except? -99

cdef class SmallestMinimum(SmallestDomain):
    cpdef double score(self, long x) except? -99

cdef class LargestMaximum(SmallestDomain):
    cpdef double score(self, long x) except? -99

cdef class SmallestMaximum(SmallestDomain):
    cpdef double score(self, long x) except? -99

cdef class LargestMinimum(SmallestDomain):
    cpdef double score(self, long x) except? -99

cdef class LargestRegret(SmallestDomain):
    cpdef double score(self, long x) except? -99

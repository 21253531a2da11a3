# Written by scripts/declare.py from the annotations of pins.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.model.model cimport Model
from fzn_engine.posting.variables cimport Variables
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.search cimport Search

cdef long NONE
cdef long VIEW_MASK

@cython.final
cdef class Pins:
    cdef public Variables variables
    cdef public Search search
    cdef public Model model
    cdef public Store store
    cdef public long count
    cpdef object pin(self, long x, long value)
    cpdef object pin_all(self, long[::1] values)
    @cython.locals(low="long[::1]", high="long[::1]")
    cpdef object bounds(self)
    @cython.locals(preferences=Preferences, values="long[::1]")
    cpdef long[::1] preferred(self)
    cpdef object prefer(self, long[::1] places, long[::1] values)

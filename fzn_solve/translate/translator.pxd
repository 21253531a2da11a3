# Written by scripts/declare.py from the annotations of translator.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.store cimport Store
from fzn_engine.propagators.sums cimport Sum
from fzn_parser.columns cimport Columns
from fzn_solve.translate.checking cimport RuleFinder
from fzn_solve.translate.rule cimport Rule
from fzn_solve.translate.variables cimport Variables

cdef long FALSE
cdef long TRUE
cdef long ARRAY
cdef long ATOM
cdef long VARIABLE
cdef long BELOW
cdef long EQUAL
cdef long IMPLIED
cdef long LITERAL
cdef long NUMBER
cdef long PLAIN
cdef long RANGES
cdef long REIFIED
cdef long SCALAR
cdef long UNEQUAL
cdef long VIEW

@cython.final
cdef class Translator:
    cdef public Columns columns
    cdef public Engine engine
    cdef public Store store
    cdef public Variables variables
    cdef public long count
    cdef public list rules
    cdef readonly unsigned char[::1] is_done
    cdef public bint tightens
    cdef public dict number_arrays
    @cython.locals(lookup_places=cython.long, rule=Rule)
    cpdef object read_declarations(self)
    @cython.locals(is_simple=cython.bint, rule=Rule)
    cpdef object post_definitions(self)
    cdef inline object _define_negation(self, long constraint)
    cpdef object post_the_rest(self, object most_free)
    @cython.locals(rule=Rule)
    cpdef object post(self, long constraint)
    cpdef object name(self, long constraint)
    @cython.locals(count=cython.long)
    cdef inline long _count_variables(self, long constraint, long arguments) except? -99
    cpdef list model_variables(self, long constraint)
    @cython.locals(views=dict)
    cpdef list scope(self, long constraint)
    cpdef object strength(self, long constraint)
    @cython.locals(rule=Rule)
    cpdef Sum sum_of(self, long constraint)
    @cython.locals(when=cython.long, unless=cython.long)
    cdef inline object _compare(self, long constraint, Rule rule)
    cdef inline long _as_literal(self, Sum total, long comparison) except? -99
    @cython.locals(reified=cython.bint, arguments=list)
    cdef inline object _call(self, long constraint, Rule rule)
    cdef inline object _argument(self, long node, long form)
    cdef inline object _array(self, long array, long form)

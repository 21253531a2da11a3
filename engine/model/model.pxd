# Written by scripts/declare.py from the annotations of model.py.
cimport cython

from fzn_engine.stack cimport Stack

cdef long ALWAYS
cdef long BOOLEAN
cdef long CLAUSE
cdef long CONDITION
cdef long CONSTANT_SET
cdef long FIRST_GLOBAL
cdef long INTEGER
cdef long LINEAR
cdef long MANY
cdef long NEVER
cdef long NONE
cdef long NUMBER
cdef long RANGES
cdef long SET_OF_INTEGERS
cdef long UNLIMITED

@cython.final
cdef class Model:
    cdef public long variable_count
    cdef public Stack sort
    cdef public Stack low
    cdef public Stack high
    cdef public Stack shape
    cdef public Stack definer
    cdef public Stack is_decision
    cdef public Stack is_eliminated
    cdef public list shapes
    cdef public dict constants
    cdef public list open_sides
    cdef public long constraint_count
    cdef public Stack kind
    cdef public Stack start
    cdef public Stack end
    cdef public Stack when
    cdef public Stack unless
    cdef public Stack least
    cdef public Stack most
    cdef public Stack strength
    cdef public Stack origin
    cdef public Stack is_live
    cdef public Stack sources
    cdef public Stack operand
    cdef public Stack weight
    cdef public long closed
    cdef public Stack cells
    cdef public list goals
    cdef public object plan
    cdef public list outputs
    cdef public bint is_infeasible
    cpdef long add_variable(self, long sort, long low, long high) except? -99
    cpdef long add_set(self, long sort, object universe) except? -99
    cpdef long constant(self, long value) except? -99
    cpdef object set_shape(self, long variable, object ranges)
    cpdef object ranges(self, long variable)
    cpdef bint is_fixed(self, long variable) except -1
    @cython.locals(is_set=cython.bint)
    cpdef bint is_binary(self, long variable) except -1
    cpdef object add_term(self, long weight, long variable)
    cpdef object add_condition(self, long condition)
    cpdef object add_argument(self, long form, long word)
    cpdef object add_array(self, long form, list words)
    cpdef long close(self, long kind, long when, long unless) except? -99
    cpdef long close_row(self, long least, long most, long when, long unless) except? -99
    cpdef object replace_terms(self, long constraint)
    cpdef long add_row(self, dict terms, long least, long most) except? -99
    cpdef long add_clause(self, list conditions, long source, long when, long unless) except? -99
    cpdef long new_condition(self) except? -99
    cpdef long all_of(self, list conditions, long source) except? -99
    cpdef object derive(self, long constraint, long source)
    cpdef object note_source(self, long constraint, long source)
    @cython.locals(sources=dict, current=cython.long)
    cpdef list origins(self, long constraint)
    cpdef long length(self, long constraint) except? -99
    cpdef bint is_plain(self, long constraint, long kind) except -1
    @cython.locals(same_sides=cython.bint)
    cpdef bint is_equation(self, long constraint) except -1
    cpdef long condition(self, long term) except? -99
    @cython.locals(terms=dict)
    cpdef dict terms(self, long row)
    cpdef list arguments(self, long constraint)
    cpdef list array(self, long place)
    @cython.locals(is_global=cython.bint)
    cpdef object list_variables(self, long constraint, Stack scope)
    cdef inline object _list_argument(self, long form, long word, Stack scope)

# Written by scripts/declare.py from the annotations of matrix.py.
cimport cython

@cython.final
cdef class Matrix:
    cdef public long width
    cdef public long height
    cdef public long size
    cdef readonly int[::1] row_start
    cdef readonly int[::1] row_column
    cdef readonly double[::1] row_value
    cdef readonly int[::1] column_start
    cdef readonly int[::1] column_row
    cdef readonly double[::1] column_value
    cpdef object add_entry(self, long column, double value)
    cpdef object close_row(self)
    @cython.locals(start=cython.long)
    cpdef object keep_rows(self, unsigned char[::1] is_kept)
    cpdef object index_columns(self)
    cdef inline object _place(self, long row, long column, double value)
    cpdef long length(self, long column) except? -99
    cpdef object add_column_to(self, double[::1] vector, long column, double factor)

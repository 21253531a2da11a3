"""The kinds of expression node. Each is a bit, so that a set of kinds is one number."""

BOOL = 1  # the node's value is 0 or 1
INT = 2
FLOAT = 4  # the value is an index into `Columns.objects`
SET = 8  # the value is the number of a constant set
# A variable's kind is that of its values, shifted. The node's value is the variable's number.
VARIABLE_SHIFT = 4
BOOL_VARIABLE = BOOL << VARIABLE_SHIFT
INT_VARIABLE = INT << VARIABLE_SHIFT
FLOAT_VARIABLE = FLOAT << VARIABLE_SHIFT
SET_VARIABLE = SET << VARIABLE_SHIFT
VARIABLE = BOOL_VARIABLE | INT_VARIABLE | FLOAT_VARIABLE | SET_VARIABLE
ARRAY = 256  # the value is the number of an array
ATOM = 512  # a bare name in an annotation; the value is its symbol
CALL = 1024  # an annotation with arguments: an array whose first element is an atom
STRING = 2048  # the value is an index into `Columns.objects`
FLOAT_SET = 4096  # likewise

NO_DOMAIN = -1
INFINITY = 2**63 - 1  # as a bound of a range; also the largest integer that a file may hold

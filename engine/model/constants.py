"""Numbers shared by all that reads or writes a model."""

LIMIT = 2**61  # a variable's values lie within this of zero
UNLIMITED = 2**62  # as the side of a row, no side. A real one is at most LIMIT + 1 in size.
FAR = 2**40  # a larger bound may come from the end of the range, and not from the model
NONE = -1

# A condition is a Boolean (2 * variable) or its negation (2 * variable + 1). Variable 0 is 0.
NEVER = 0
ALWAYS = 1

# The sorts of variable.
REAL = -1  # see reals.py
INTEGER = 0
BOOLEAN = 1
SET_OF_INTEGERS = 2
CONSTANT_SET = 3

# The kinds of constraint that are made of terms. Those of kinds.py follow, and have arguments.
LINEAR = 0  # least <= sum(weight * variable) <= most
# In these three a term is a Boolean, and a weight of -1 negates it.
CLAUSE = 1
PARITY = 2  # an odd number are true
AT_MOST_ONE = 3
FIRST_GLOBAL = 4

# The forms of a global's argument.
NUMBER = 0
VARIABLE = 1  # an integer, or a Boolean as 0 or 1
CONDITION = 2
SET = 3  # a variable of either sort of set
RANGES = 4  # a constant set
MANY = 8  # added to a form, an array of such

# How much propagation the modeller asks for; 0 if nothing is said.
VALUE_STRENGTH = 1
BOUNDS_STRENGTH = 2
DOMAIN_STRENGTH = 3

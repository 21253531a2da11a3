"""Numbers that the table of predicates shares with the translator."""

# An argument's shape. Any higher number is the letter of arrays that are equally long.
SCALAR = 0
ANY_LENGTH = 1

# What the last argument of a predicate says about its relation.
PLAIN = 0  # there is no such argument: the relation holds
REIFIED = 1  # it is true exactly when the relation holds
IMPLIED = 2  # if it is true, the relation holds

# The comparisons of a sum with zero.
AT_MOST = 1
BELOW = 2
EQUAL = 3
UNEQUAL = 4

# In place of the kind of a constraint in the model.
OVER_FLOATS = -1
ORDER = -2  # it tells the search what to do

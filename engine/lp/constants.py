"""Numbers shared by the simplex and its users."""

ENDLESS = float("inf")  # as a side or a bound, none
INFINITE = 1e100  # the same for the simplex
LARGEST_WHOLE = 2.0**52  # up to this, a double can tell an integer from its neighbours

# How a solve ended. In each case the duals are feasible, and so give a bound.
OPTIMAL = 0
INFEASIBLE = 1
CUT_OFF = 2  # the objective has passed the limit
UNFINISHED = 3
DOUBTFUL = 4  # of a node: it looks infeasible, and that could not be proved

TINY = 1e-13  # a smaller number is taken for rounding noise
FRACTION = 1e-5  # a value is whole if it is this near an integer
PRIMAL_TOLERANCE = 1e-7  # by how much a scaled value may pass its bound
# The same where the point gives the reals their values.
REAL_TOLERANCE = 1e-9
FINEST_TOLERANCE = 1e-12
LOOSEST_TOLERANCE = 1e-6
DUAL_TOLERANCE = 1e-9  # by how much a reduced cost may have the wrong sign

ULP = 2.0**-52  # twice the part of a result that one rounding can take

# The simplex skips zeros in blocks of so many rows.
BLOCK_BITS = 5
BLOCK = 32

LARGE_MOVE = 1e7  # of a scaled value; the rounding errors of a larger one pass the tolerance

# What a tour does with an edge.
UNDECIDED = 0
REQUIRED = 1
BANNED = 2
PRICE_SCALE = 64  # the prices of its nodes count in such parts of a unit of cost

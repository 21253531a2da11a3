"""Numbers shared by the searches on a schedule."""

# The arcs of a point, under the key `4 * point + side`.
BEFORE = 0
AFTER = 1
BACK = 2  # added to either, the arcs that close cycles, such as maximal lags

LONG_AGO = -(2**60)
BREACH = 1e40  # the cost of each unit by which a limit is missed

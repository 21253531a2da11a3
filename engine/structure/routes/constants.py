"""Numbers shared by all that reads or searches routes."""

BARRED = 2**48  # the cost of an arc that cannot be used; all the others add up to less
NO_LAG = -(2**50)  # on an arc that carries nothing over
LEAST_NODES = 6
MOST_NODES = 4000

"""Numbers shared by the modules of local search."""

WIDEST = 2**40  # it keeps within this of zero, if the domain reaches there
LARGEST_ARGUMENT = 2**50  # of a global; sums of them stay short of the marks for the end of time
WIDEST_TALLY = 20_000  # values, for a constraint that counts each
SET_BITS = 61  # a set is the bits of one word
HUGE_VIOLATION = 2**50

"""Numbers shared by the modules of the search."""

# How the search goes back from a failure.
CHRONOLOGICAL = 0
BACKJUMP = 1
LEARN = 2

# Why `Search.run` returned.
EXHAUSTED = 0  # no solution is left
PAUSED = 1  # the budget is spent
FOUND = 2  # a solution, after which the search starts again from the root
REFUTED = 3  # no solution is left under the assumptions

# How a chosen value becomes two branches. The first is named.
ASSIGN = 0  # x = v
EXCLUDE = 1  # x != v
SPLIT = 2  # the half of the domain that holds v
INTERVAL = 3  # the first run of consecutive values, or else the lower half

# A fixpoint that goes on for this much work past a budget is abandoned.
GRACE_WORK = 2_000_000

# A bound this large is taken to be no bound, and no place to start looking.
HUGE = 2**56

# Which values a search heads for.
SAVED_VALUES = 0  # those that the variables last held
BEST_VALUES = 1  # those of the best solution
CHEAP_VALUES = 2  # the same, but for the terms of the objective, which want to cost least

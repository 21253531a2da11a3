"""Numbers shared by the modules of construction."""

# A slot says where a variable stands in a global: `argument << PLACE_BITS | place`.
PLACE_BITS = 32
PLACE_MASK = (1 << PLACE_BITS) - 1
OWN_CELLS = 3  # that each constraint has

# When a variable gets its value.
EARLY = 0  # a choice among few values
TIME = 1  # a start, a position, or anything else that is wide: it goes as far one way as it can
LATE = 2  # it follows from the others

FARTHEST = 2**60

# What an option makes of its variable.
SWITCH_ON = 0  # at least 1
SWITCH_OFF = 1
ANY_VALUE = 2

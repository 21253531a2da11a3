"""Numbers shared by the whole engine."""

# Every value lies in -LIMIT..LIMIT, so that a sum of three values still fits in 64 bits.
LIMIT = 2**61
FOREVER = 2**62  # a count that is never reached
NONE = -1  # no index, no tag, no literal
NO_ORIGIN = 2**29 - 1  # the constraint of a clause that is not part of the model

# A view is a variable (2 * number) or its negation (2 * number + 1). Variable 0 is the constant 0.
ZERO = 0

# A literal says `view >= value`, and is packed as `value << VIEW_BITS | view`. A value of WIDE or
# more in size does not fit, and is replaced by WIDE plus its index in a table.
VIEW_BITS = 30
VIEW_MASK = (1 << VIEW_BITS) - 1
WIDE = 2**32
TRUE = 0  # 0 >= 0
FALSE = 1 << VIEW_BITS | 1  # -0 >= 1

# The reason of an event is a propagator's number, or one of these. The comments give the tag.
DECISION = -1
AXIOM = -2  # holds in every solution that is still wanted
CLAUSE = -3  # the clause
BINARY = -4  # the other literal of a binary clause, which is false
RECORDED = -5  # where `Premises.record` put the premises
VIOLATION = -6  # the propagator that cannot hold, which made its condition false
# These keep a variable's bounds and its `x = v` Booleans in step.
HOLES = -7  # a bound moved past removed values
OUTSIDE = -8  # a bound moved past v; the view of that bound
FIXED = -9  # both bounds reached v
EQUALS = -10  # `x = v` became true; that Boolean

# A clause in the arena is these words and then its literals, of which the first two are watched.
SIZE = 0
CURSOR = 1  # where the search for a new watch last stopped
ORIGIN = 2  # the model's constraint; for a learnt clause, minus its glue (its count of levels)
LAST_USE = 3  # twice the conflict that it last took part in, plus 1 once it has been vivified
HEADER = 4
INLINE = 1 << 29  # marks the watch of a binary clause
REPLACED = 1 << 20  # the glue of a clause that a shorter one has made needless

# A propagator's place in the queue: all cheaper ones run first.
CHEAP = 0
LINEAR = 1
COSTLY = 2
SLOW = 3

# The threshold of a propagator that has nothing more to do below this node.
ASLEEP = -(2**62)

"""The words of a tally. Its literals follow them."""

ORIGIN = 0
IS_EXACT = 1
LEFT = 2
RIGHT = 3
HEAD = 4

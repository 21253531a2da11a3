"""Numbers shared by the passes."""

# A product beyond this is not formed, and counts as infinite. Four such still add up in 64 bits.
SAFE = 2**60

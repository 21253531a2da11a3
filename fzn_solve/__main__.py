"""`python -m fzn_solve` is the same as `fzn-solve`."""

from fzn_solve.command import main

main()

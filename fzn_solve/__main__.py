"""`python -m fzn_solve` is the same as `fzn-solve`."""

from fzn_solve.cli.command import main

main()

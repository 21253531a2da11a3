"""Run solvers on a suite of MiniZinc models, check their answers, and score them."""

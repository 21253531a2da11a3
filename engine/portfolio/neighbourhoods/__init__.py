"""Ways to choose what a neighbourhood frees. The rest stays as the best solution has it."""

"""One search by several workers, wherever they run."""

"""One solve of a file: its options, limits, signals, processes and result."""

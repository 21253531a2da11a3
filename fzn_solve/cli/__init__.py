"""The command: its arguments, output, progress table and registration."""

"""Tasks on resources."""

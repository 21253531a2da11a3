"""Passes that go by what the constraints want of a variable, if anything."""

"""Passes that tighten, merge, remove or recognise linear rows."""

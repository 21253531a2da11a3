# Written by scripts/declare.py from the annotations of tallies.py.
cimport cython

from fzn_engine.core.engine cimport Engine

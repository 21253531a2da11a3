# Written by scripts/declare.py from the annotations of size.py.
cimport cython

from fzn_engine.model.model cimport Model

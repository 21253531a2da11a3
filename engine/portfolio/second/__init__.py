"""Neighbourhoods on a second engine, which may also move to equal and worse solutions."""

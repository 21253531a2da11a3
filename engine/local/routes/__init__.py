"""Searches on the shape of routes. They know nothing of the model, and the gate checks them."""

"""Searches on a schedule's shape. They know nothing of the model, and the gate checks them."""

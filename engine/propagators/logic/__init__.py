"""Relations on Booleans, and the sets that are made of them."""

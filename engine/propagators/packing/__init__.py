"""Items in bins, sacks and the plane."""

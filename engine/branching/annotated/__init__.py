"""The branchers that only a model's annotations ask for."""

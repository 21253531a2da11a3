"""A schedule, read from a model by what its constraints mean."""

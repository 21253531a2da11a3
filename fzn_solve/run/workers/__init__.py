"""Where the workers of one solve run: in processes of this machine, or on a Dask cluster."""

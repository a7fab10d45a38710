"""Run jobs on other machines, through Dask. These modules need the extra ``cluster``."""

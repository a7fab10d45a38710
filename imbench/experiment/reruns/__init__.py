"""Which stored records still hold when a config is run again, and why the others do not."""

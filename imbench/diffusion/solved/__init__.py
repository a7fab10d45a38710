"""Models whose spread is the solution of one equation for each node, so that nothing is simulated."""

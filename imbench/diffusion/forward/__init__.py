"""Forward cascades: from the seeds, along the arcs that are live in a simulated world."""

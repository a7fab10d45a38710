"""Influence maximization: choose k nodes of a network so that a cascade from them spreads furthest."""

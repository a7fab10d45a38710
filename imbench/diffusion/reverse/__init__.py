"""Reverse-reachable sets: from a random root, against the arcs that are live in a random world."""

from imbench.diffusion.reverse.sets import ReverseSets, Sampler, Stream, TooManySetsError

__all__ = ["ReverseSets", "Sampler", "Stream", "TooManySetsError"]

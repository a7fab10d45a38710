"""Randomness as a function of (rng seed, purpose, index), so that no result depends on scheduling."""

from hashlib import blake2b

import numpy as np


def stream_key(rng_seed: int, *purpose: str | int) -> int:
    """The 64-bit key of one stream of random numbers. Different purposes give independent streams."""
    name = "/".join(map(str, (rng_seed, *purpose)))
    return int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), "little")


def generator(rng_seed: int, *purpose: str | int) -> "np.random.Generator":
    """A NumPy generator on the same streams, for draws made outside the kernels."""
    return np.random.default_rng(stream_key(rng_seed, *purpose))

"""Random streams that depend on a seed and a key, never on what was drawn before."""

import hashlib

import numpy as np

from ogive.core.errors import OgiveError

Seed = np.random.Generator | int | None


def stream(seed: int, *key: str | int) -> np.random.Generator:
    """The generator for one purpose, named by `key`, under a project's seed."""
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise OgiveError(f"The seed must be a whole number, 0 or more; it is {seed!r}.")
    words = tuple(_word(part) for part in key)
    return np.random.default_rng(np.random.SeedSequence(int(seed), spawn_key=words))


def generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise OgiveError(f"“rng” must be a numpy Generator or a seed; it is {rng!r}.") from None


def checked_size(size: int) -> int:
    if not isinstance(size, int | np.integer) or size < 0:
        raise OgiveError(f"The number to draw must be a whole number, 0 or more; it is {size!r}.")
    return int(size)


def _word(part: str | int) -> int:
    if isinstance(part, str):  # hash() differs between runs
        return int.from_bytes(hashlib.sha256(part.encode()).digest()[:8], "little")
    return part

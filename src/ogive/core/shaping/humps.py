"""Shaping a mixture by each hump's mean, standard deviation and share."""

import math
from typing import NamedTuple

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.registry import MIXABLE
from ogive.core.errors import OgiveError
from ogive.core.wording import number

MOST_HUMPS = 3


class Hump(NamedTuple):
    curve: Distribution
    share: float
    mean: float
    sd: float

    @property
    def floor(self) -> float:
        """What its mean must stay above."""
        return self.curve.support[0]


def humps(body: Distribution) -> list[Hump]:
    """None unless `body` is a mixture of a few curves that a mean and a deviation settle."""
    if not isinstance(body, Pool) or len(body.parts) > MOST_HUMPS:
        return []
    if any(part.family not in MIXABLE for part, _ in body.parts):
        return []
    return [Hump(part, share, part.moments().mean, part.moments().sd) for part, share in body.parts]


def with_moments(found: list[Hump], index: int, mean: float, sd: float) -> Pool:
    hump = found[index]
    if not sd > 0:
        raise OgiveError(f"A hump’s standard deviation must be above 0; it is {number(sd)}.")
    if not mean > hump.floor:
        raise OgiveError(
            f"This {hump.curve.label} starts at {number(hump.floor)}, so its mean must be higher."
        )
    curves = [each.curve for each in found]
    curves[index] = _member(hump, mean, sd)
    return Pool(tuple(curves), tuple(each.share for each in found))


def with_share(found: list[Hump], index: int, share: float) -> Pool:
    """The other humps keep their proportions."""
    if not 0 < share < 1:
        raise OgiveError("A hump’s share must be above 0 and below 100%.")
    shares = rebalanced([hump.share for hump in found], index, share)
    return Pool(tuple(hump.curve for hump in found), shares)


def with_transfer(found: list[Hump], taker: int, giver: int, amount: float) -> Pool:
    """Move some share between two humps, stopping before either is gone."""
    shares = [hump.share for hump in found]
    least = min(1e-4, shares[taker], shares[giver])
    amount = min(max(amount, least - shares[taker]), shares[giver] - least)
    shares[taker] += amount
    shares[giver] -= amount
    return Pool(tuple(hump.curve for hump in found), tuple(shares))


def rebalanced(shares: list[float], index: int, share: float) -> tuple[float, ...]:
    """Shares that still sum to 1. If the others are all 0, they take equal parts."""
    others = [each for place, each in enumerate(shares) if place != index]
    if not any(others):
        others = [1.0] * len(others)
    total = math.fsum(others)
    others = [each / total * (1 - share) for each in others]
    return (*others[:index], share, *others[index:])


def _member(hump: Hump, mean: float, sd: float) -> Distribution:
    if hump.curve.family == "normal":
        return hump.curve.changed(mean=mean, sd=sd)
    reach = mean - hump.floor
    ratio = min(max(sd / reach, 1e-100), 1e100) ** 2
    if hump.curve.family == "gamma":
        return hump.curve.changed(shape=1 / ratio, scale=reach * ratio)
    variance = math.log1p(ratio)
    return hump.curve.changed(mu=math.log(reach) - variance / 2, sigma=math.sqrt(variance))

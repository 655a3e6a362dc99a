"""What an expert can say about a quantity.

A judgement's key is "low", "high", "mode", "mean", "sd", "variance", "width", or a quantile's
probability written as text, such as "0.25". The IDEA protocol's are "lowest", "highest", "best" and
"confidence". A judgement of one of several shares has that part's number first, as in "0:0.25".
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.wording import number, percent

Answers = Mapping[str, float]
Points = Sequence[tuple[float, float]]
"""Values, each with the probability of falling below it."""
SPREADS = ("sd", "variance", "width")
_NAMES = {
    "low": "minimum",
    "high": "maximum",
    "mode": "most likely value",
    "mean": "mean",
    "sd": "standard deviation",
    "variance": "variance",
    "width": "width of the central 95%",
    "0.5": "median",
    "lowest": "lowest plausible value",
    "highest": "highest plausible value",
    "best": "best guess",
    "confidence": "confidence",
}


class Conflict(OgiveError):
    """Judgements that cannot all hold. Changing `key` to `nearest` would settle this one."""

    def __init__(self, message: str, key: str = "", nearest: float = math.nan) -> None:
        super().__init__(message)
        self.key, self.nearest = key, nearest


def quantile_key(probability: float) -> str:
    return repr(round(float(probability), 15))


def level_of(key: str) -> float | None:
    """The probability, if the key is a quantile's."""
    return float(key) if key[0].isdigit() and ":" not in key else None


def part_of(key: str) -> tuple[int | None, str]:
    """The number of the share that it is about, if any, and the key without that."""
    part, _, plain = key.rpartition(":")
    return int(part) if part else None, plain


def name_of(key: str) -> str:
    part, plain = part_of(key)
    if part is not None:
        return f"{name_of(plain)} of part {part + 1}"
    return _NAMES.get(key) or f"{percent(float(key))} point"


def implied(curve: Distribution, key: str) -> float:
    """What a curve says to the question `key`; NaN if it has no single mode."""
    if key in ("low", "high"):
        return curve.support[key == "high"]
    if key == "mode":
        return math.nan if (peak := curve.peak()) is None else peak
    if key == "width":
        low, high = curve.ppf([0.025, 0.975]).tolist()
        return float(high - low)
    if key in ("mean", "sd", "variance"):
        return float(getattr(curve.moments(), key))
    return float(curve.ppf(float(key)))


def with_certainties_as_limits(answers: Answers) -> dict[str, float]:
    """A value with probability 0 below it is the minimum, and with probability 1 the maximum."""
    settled = dict(answers)
    for key, limit, tighter in (("0.0", "low", max), ("1.0", "high", min)):
        if key in settled:
            value = settled.pop(key)
            settled[limit] = tighter(value, settled.get(limit, value))
    return settled


def check_order(answers: Answers, mode_may_touch: bool = False) -> None:
    """Name the first judgement that is out of order, with a value that would be in order."""
    low, high = answers.get("low", -math.inf), answers.get("high", math.inf)
    places = [value for key, value in answers.items() if key not in SPREADS]
    if math.isinf(extent := max(places, default=1) - min(places, default=0)):
        raise Conflict("These judgements lie too far apart to compute with. Change their unit.")
    nudge = _round_step(extent / 50 or 1)
    if not low < high:
        raise Conflict(
            f"The maximum ({number(high, 6)}) must be above the minimum ({number(low, 6)}).",
            "high",
            low + nudge,
        )
    for key, value in answers.items():
        if key in SPREADS and value <= 0:
            raise Conflict(
                f"The {name_of(key)} must be above 0; it is {number(value, 6)}.", key, nudge
            )
        touching = mode_may_touch and key == "mode"
        if key not in (*SPREADS, "low", "high") and not (
            low < value < high or (touching and value in (low, high))
        ):
            raise _out_of_range(answers, key, 0 if touching else nudge)
    _check_quantiles(answers, low, high, nudge)


def _out_of_range(answers: Answers, key: str, nudge: float) -> Conflict:
    """Named against the nearest neighbour that is itself in range, so that one mend is enough."""
    floor = ("low", answers.get("low", -math.inf))
    ceiling = ("high", answers.get("high", math.inf))
    value, level, inside = answers[key], level_of(key), (floor[1], ceiling[1])
    for other, at in answers.items():
        if level is not None and (rank := level_of(other)) and inside[0] < at < inside[1]:
            floor = (other, at) if rank < level and at > floor[1] else floor
            ceiling = (other, at) if rank > level and at < ceiling[1] else ceiling
    room = min(nudge, abs(ceiling[1] - floor[1]) / 10)
    if value <= inside[0]:
        (other, at) = floor
        side = "above" if nudge else "at least"
        nearest = floor[1] + room
    else:
        (other, at) = ceiling
        side = "below" if nudge else "at most"
        nearest = ceiling[1] - room
    return Conflict(
        f"The {name_of(key)} ({number(value, 6)}) must be {side} the {name_of(other)} "
        f"({number(at, 6)}).",
        key,
        nearest,
    )


def _check_quantiles(answers: Answers, low: float, high: float, nudge: float) -> None:
    ordered = sorted((level, key) for key in answers if (level := level_of(key)) is not None)
    for (level, below), (next_level, above) in pairwise(ordered):
        if answers[below] < answers[above]:
            continue
        # The one nearer the median is usually the better judged, so the other is asked to move.
        if abs(level - 0.5) > abs(next_level - 0.5):
            key, other, side = below, above, "below"
            nearest = answers[other] - min(nudge, (answers[other] - low) / 2)
        else:
            key, other, side = above, below, "above"
            nearest = answers[other] + min(nudge, (high - answers[other]) / 2)
        raise Conflict(
            f"The {name_of(key)} ({number(answers[key], 6)}) must be {side} the {name_of(other)} "
            f"({number(answers[other], 6)}).",
            key,
            nearest,
        )


def _round_step(size: float) -> float:
    return math.pow(10, math.floor(math.log10(size)))

"""The credible level: how sure an interval is meant to be."""

from numbers import Real

from ogive.core.errors import OgiveError

USUAL_LEVEL = 0.95
_LEAST, _GREATEST = 0.01, 0.999


def checked_level(level: object) -> float:
    if not isinstance(level, Real) or not _LEAST <= float(level) <= _GREATEST:
        raise OgiveError(f"The level must be from 0.01 to 0.999 (1% to 99.9%); it is {level!r}.")
    return round(float(level), 10)


def ends_of(level: float) -> tuple[float, float]:
    """The probabilities below a central interval's two ends."""
    return round((1 - level) / 2, 12), round((1 + level) / 2, 12)


def level_text(level: float) -> str:
    return f"{100 * level:.8g}%"

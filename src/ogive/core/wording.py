"""Numbers and lists as they read in a sentence or a table."""

import math
import re
from collections.abc import Iterable, Sequence

from ogive.core.commas import split_at_commas, with_decimal_point
from ogive.core.errors import OgiveError


def number(value: float, digits: int = 4, spread: float | None = None) -> str:
    """`value` to `digits` significant digits, or more where its `spread` would be lost in them."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if spread is not None and 0 < spread < math.inf:
        if abs(value) <= 1e-10 * spread:  # rounding error, such as a symmetric curve's skewness
            return "0"
        digits = min(15, digits + max(0, math.floor(math.log10(min(abs(value) / spread, 1e15)))))
    if 10**digits <= abs(value) + 0.5 < 1e12:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def percent(fraction: float, digits: int = 3) -> str:
    return f"{number(100 * fraction, digits)}%"


def duration(seconds: float) -> str:
    """Rough, for an estimate of time."""
    if seconds < 1:
        return "under a second"
    size, unit = next(
        (size, unit)
        for size, unit in ((86_400, "day"), (3600, "hour"), (60, "minute"), (0.5, "second"))
        if seconds >= 2 * size
    )
    return f"about {counted(round(seconds / max(size, 1)), unit)}"


def counted(count: float, noun: str) -> str:
    """As in "1 value" and "1,200 values"."""
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], joiner: str = "and") -> str:
    """As in "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}"


def parse_number(text: str) -> float:
    """A typed number, with a decimal point or a decimal comma. "1,500" is refused as ambiguous."""
    plain = with_decimal_point(text.strip())
    try:
        value = float(plain.replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise OgiveError(f"“{text.strip()}” is not a number. Type one such as 2.5 or 2,5.")
    return value


def parse_numbers(text: str) -> list[float]:
    """A typed list. Spaces, semicolons and any commas that are not within a number part it."""
    words = [word.strip(",") for word in re.split(r"[\s;%]+", text)]
    parts = [part for word in words for part in split_at_commas(word)]
    return [parse_number(part) for part in parts if part]


def listed_rows(rows: Iterable[int]) -> str:
    """As in "rows 3, 8 and 9", or the first five and a count."""
    numbers = list(rows)
    more = [f"{len(numbers) - 5:,} more"] if len(numbers) > 5 else []
    noun = "rows" if len(numbers) > 1 else "row"
    return f"{noun} {listed([*map(str, numbers[:5]), *more])}"


def clock_time(hours: float) -> str:
    """As in "7:30", with seconds only where there are some."""
    minutes, seconds = divmod(round(hours * 3600), 60)
    return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def parse_clock_time(text: str) -> float:
    """Hours, from "7:30" or "7.5"."""
    hours = sum(parse_number(part) / 60.0**place for place, part in enumerate(text.split(":")[:3]))
    if text.count(":") > 2 or abs(hours) > 1e6:
        raise OgiveError(f"“{text.strip()}” is not a time. Type one such as 7:30 or 7.5.")
    return hours


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]

"""The numbers of a curve that can be typed, and the curve that typing one gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.parameters import Parameter, Role
from ogive.core.shaping import humps
from ogive.core.shaping.anatomy import Anatomy, anatomy
from ogive.core.shaping.categories import with_probability
from ogive.core.shaping.pins import spread_of
from ogive.core.shaping.rescaling import OPEN_END, range_of, rescaled
from ogive.core.wording import number, parse_number, percent
from ogive.views.plots.categories import shown_categories

_MOST_MASSES = 6
_LONGEST_LABEL = 14


@dataclass(frozen=True)
class Setting:
    name: str
    label: str
    meaning: str
    text: str
    typed: Callable[[str], Distribution]
    placeholder: str = ""


Groups = list[list[Setting]]
"""The settings of a group belong on one line."""


def settings(curve: Distribution) -> Groups:
    if isinstance(curve, Categories):
        return [[_category(curve, place)] for place in shown_categories(curve)]
    parts = anatomy(curve)
    found = [[_parameter(parts, p)] for p in parts.body.declared() if p.is_number]
    mixed = humps.humps(parts.body)
    found += [_hump(parts, mixed, index) for index in range(len(mixed))]
    largest = sorted(parts.masses, key=parts.masses.__getitem__)[-_MOST_MASSES:]
    return found + [_mass(parts, value, count) for count, value in enumerate(sorted(largest), 1)]


def limit_settings(curve: Distribution) -> Groups:
    return [] if isinstance(curve, Categories) else [_limits(anatomy(curve))]


def range_settings(curve: Distribution) -> Groups:
    """An end that is typed beyond the other takes that along, so either can be typed first."""
    if curve.discrete:
        return []
    low, high = range_of(curve)
    width = high - low

    def from_low(text: str) -> Distribution:
        start = parse_number(text)
        return rescaled(curve, start, high if start < high else start + width)

    def to_high(text: str) -> Distribution:
        stop = parse_number(text)
        return rescaled(curve, low if low < stop else stop - width, stop)

    meaning = (
        "Moves and stretches the curve, and keeps its shape. "
        f"A side without an end reaches to where {percent(OPEN_END)} is left"
    )
    return [
        [
            Setting("range from", "Range", meaning, number(low, 4, width), from_low),
            Setting("range to", "to", meaning, number(high, 4, width), to_high),
        ]
    ]


def _fraction(text: str) -> float:
    """Chances are shown in percent, so they are read so with or without the sign."""
    return parse_number(text.strip().removesuffix("%")) / 100


def _shown(value: float, spread: float | None = None) -> str:
    """A number that was typed keeps its digits. One that a drag or a fit found gets four."""
    whole = number(value, 7)
    return whole if float(f"{value:.7g}") == value else number(value, 4, spread)


def _spread_for(parts: Anatomy, declared: Parameter) -> float | None:
    """A place far from 0 needs more digits."""
    is_place = declared.role in (Role.LOCATION, Role.LOW, Role.HIGH) or declared.name == "mode"
    return spread_of(parts.body) if is_place else None


def _category(table: Categories, place: int) -> Setting:
    label = table.labels[place]
    return Setting(
        f"category {place + 1}",
        label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…",
        f"The probability of “{label}”, in percent. The others keep their proportions",
        percent(table.probabilities[place], 5),
        lambda text: with_probability(table, place, _fraction(text)),
    )


def _parameter(parts: Anatomy, declared: Parameter) -> Setting:
    name = declared.name
    return Setting(
        name,
        declared.label,
        declared.meaning,
        _shown(getattr(parts.body, name), _spread_for(parts, declared)),
        lambda text: parts.with_body(parts.body.changed(**{name: parse_number(text)})),
    )


def _hump(parts: Anatomy, mixed: list[humps.Hump], index: int) -> list[Setting]:
    hump, count = mixed[index], index + 1

    def with_moments(mean: float, sd: float) -> Distribution:
        return parts.with_body(humps.with_moments(mixed, index, mean, sd))

    return [
        Setting(
            f"mean {count}",
            f"mean {count}",
            f"The mean of hump {count}, before any cut",
            _shown(hump.mean, hump.sd),
            lambda text: with_moments(parse_number(text), hump.sd),
        ),
        Setting(
            f"spread {count}",
            f"spread {count}",
            f"The standard deviation of hump {count}, before any cut",
            _shown(hump.sd),
            lambda text: with_moments(hump.mean, parse_number(text)),
        ),
        Setting(
            f"share {count}",
            f"share {count}",
            f"Hump {count}’s part of all the humps, in percent",
            percent(hump.share, 5),
            lambda text: parts.with_body(humps.with_share(mixed, index, _fraction(text))),
        ),
    ]


def _mass(parts: Anatomy, value: float, count: int) -> list[Setting]:
    return [
        Setting(
            f"mass {count}",
            "mass at",
            "A value that has a chance of its own",
            number(value, 7),
            lambda text: parts.with_place(value, parse_number(text)),
        ),
        Setting(
            f"chance {count}",
            "its chance",
            "In percent, beside what the curve gives. 0 removes the mass",
            percent(parts.masses[value], 5),
            lambda text: parts.with_chance(value, _fraction(text)),
        ),
    ]


def _limits(parts: Anatomy) -> list[Setting]:
    def limit(text: str, absent: float) -> float:
        return parse_number(text) if text.strip() else absent

    low, high = (number(end, 7) if math.isfinite(end) else "" for end in (parts.low, parts.high))
    return [
        Setting(
            "low cut",
            "never below",
            "The curve gives no value below this. Empty the field to take the limit away",
            low,
            lambda text: parts.with_limits(limit(text, -math.inf), parts.high),
            "no limit",
        ),
        Setting(
            "high cut",
            "never above",
            "The curve gives no value above this. Empty the field to take the limit away",
            high,
            lambda text: parts.with_limits(parts.low, limit(text, math.inf)),
            "no limit",
        ),
    ]

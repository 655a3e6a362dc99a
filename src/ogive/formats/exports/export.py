"""A distribution as text for a target, with what its user should know."""

import math
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, listed, number, percent
from ogive.formats.exports.registry import TITLES
from ogive.formats.exports.tables import MOST_KNOTS
from ogive.formats.exports.target import Rates, Target, time_unit
from ogive.formats.exports.writing import Writer, Written

_UNVERIFIED = "This syntax is unverified: check the result before relying on it."


@dataclass(frozen=True)
class Exported:
    text: str
    notes: tuple[str, ...]
    verified: bool
    mean: float = math.nan
    sd: float = math.nan
    """What the target should then show."""
    error: float = 0.0
    """The largest, in cumulative probability, if a table stands in."""
    warning: str = ""
    """What is wrong with the curve itself, judged by its input's data."""


def export(distribution: Distribution, target: str, *, unit: str = "") -> str:
    """Text to paste into `target`, such as "arena". JaamSim uses a `unit` of time."""
    return exported(distribution, target, unit).text


def exported(curve: Distribution, name: str, unit: str = "", of_experts: bool = False) -> Exported:
    target = target_named(name)
    if not isinstance(curve, Distribution):
        raise OgiveError("Only a distribution can be exported, such as a fit’s `.distribution`.")
    unit = target.unit_form.format(time_unit(unit)) if time_unit(unit) else ""
    if (below := float(curve.cdf(np.nextafter(target.least, -np.inf)))) > 1e-4:
        raise OgiveError(
            f"{TITLES[name]} draws nothing below {target.least:g}, where this curve has "
            f"{percent(below, 2)} of its values."
        )
    for most_knots in (MOST_KNOTS, MOST_KNOTS // 2):
        written = Writer(target, unit, most_knots).whole(curve, of_experts)
        if len(written.text) < target.longest:
            break
    else:
        raise OgiveError("This table is too long for an Excel formula. Save random values instead.")
    moments = written.drawn.moments()
    notes = [_to_observe(curve, written, moments), *_on_tables(written)]
    if math.isfinite(moments.mean) and not math.isfinite(curve.moments().mean):
        notes.append("The curve itself has no finite mean, which a table cannot keep.")
    notes += [
        target.notes[key] for key in dict.fromkeys(("", *written.keys)) if key in target.notes
    ]
    notes += [note for call, note in target.needs.items() if call in written.text]
    verified = not any(key in target.unverified for key in written.keys)
    if not verified:
        notes.append(_UNVERIFIED)
    text = target.wrapped.format(x=written.text)
    return Exported(text, tuple(notes), verified, moments.mean, moments.sd, written.error)


def _to_observe(curve: Distribution, written: Written, moments: Moments) -> str:
    if not isinstance(curve, Categories):
        return (
            f"You should observe a mean of {number(moments.mean, 4, moments.sd)} and an sd of "
            f"{number(moments.sd)}."
        )
    if "labels" in written.keys:
        chance, label = max(zip(curve.probabilities, curve.labels, strict=True))
        return f"You should observe “{label}” {percent(chance, 3)} of the time."
    key = [f"{place} is “{label}”" for place, label in enumerate(curve.labels, 1)]
    return f"It draws a category’s number: {', '.join(key)}."


def _on_tables(written: Written) -> list[str]:
    notes = []
    if written.error > 1e-8:
        subject = "Part of it" if "pool" in written.keys else "It"
        notes.append(
            f"{subject} is a table of {counted(written.points, 'point')}, whose CDF is within "
            f"{number(written.error, 2)} of the curve’s."
        )
    if "slivers" in written.keys:
        notes.append("Each mass is a very narrow piece, so round a value before comparing it.")
    return notes


def exported_rates(rates: Rates, name: str) -> Exported:
    target = target_named(name)
    text, use = target.rates(rates)
    notes = [f"You should observe {number(rates.totals[-1])} arrivals a cycle on average.", use]
    if rates.opening and not target.has_times_of_day:
        hour, minute = divmod(round(60 * rates.opening), 60)
        notes.append(f"Its time 0 is {hour:02}:{minute:02}.")
    verified = "rates" not in target.unverified
    if not verified:
        notes.append(_UNVERIFIED)
    return Exported(text, tuple(notes), verified, float(rates.totals[-1]))


def target_named(name: str) -> Target:
    if not isinstance(name, str) or name not in TITLES:
        raise OgiveError(f"There is no target “{name}”. Choose {listed(list(TITLES), 'or')}.")
    found: Target = import_module(f"{__package__}.targets.{name}").TARGET
    return found

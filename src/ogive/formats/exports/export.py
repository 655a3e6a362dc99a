"""A distribution as text for a target, with what its user should know."""

import math
from dataclasses import dataclass
from functools import partial
from importlib import import_module

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, listed, number, percent
from ogive.formats.exports.numbers import DIGITS, Term
from ogive.formats.exports.registry import TITLES
from ogive.formats.exports.symbols import SYMBOLS
from ogive.formats.exports.tables import tabulated
from ogive.formats.exports.target import Rates, Target, time_unit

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


def export(distribution: Distribution, target: str, *, unit: str = "") -> str:
    """Text to paste into `target`, such as "arena". JaamSim uses a `unit` of time."""
    return exported(distribution, target, unit).text


def exported(curve: Distribution, name: str, unit: str = "") -> Exported:
    target = target_named(name)
    if not isinstance(curve, Distribution):
        raise OgiveError("Only a distribution can be exported, such as a fit’s `.distribution`.")
    unit = target.unit_form.format(time_unit(unit)) if time_unit(unit) else ""
    if (below := float(curve.cdf(np.nextafter(target.least, -np.inf)))) > 1e-4:
        raise OgiveError(
            f"{TITLES[name]} draws nothing below {target.least:g}, where this curve has "
            f"{percent(below, 2)} of its values."
        )
    key, error, notes = curve.family, 0.0, []
    if (text := _by_form(curve, target, unit)) is None:
        table = tabulated(curve, target.least)
        key, error = "masses" if curve.discrete else "pieces", table.error
        text = (target.masses if curve.discrete else target.pieces)(table, unit)
        if error > 1e-8:
            notes.append(
                f"It is a table of {counted(len(table.x), 'point')}, whose CDF is within "
                f"{number(error, 2)} of the curve’s."
            )
        curve = table.distribution
    moments = curve.moments()
    notes.insert(
        0,
        f"You should observe a mean of {number(moments.mean, 4, moments.sd)} and an sd of "
        f"{number(moments.sd)}.",
    )
    notes += [target.notes[each] for each in ("", key) if each in target.notes]
    verified = key not in target.unverified
    if not verified:
        notes.append(_UNVERIFIED)
    return Exported(
        target.wrapped.format(x=text),
        tuple(notes),
        verified,
        moments.mean,
        moments.sd,
        error,
    )


def exported_rates(rates: Rates, name: str) -> Exported:
    target = target_named(name)
    text, use = target.rates(rates)
    notes = [f"You should observe {number(rates.totals[-1])} arrivals a cycle on average.", use]
    verified = "rates" not in target.unverified
    if not verified:
        notes.append(_UNVERIFIED)
    return Exported(text, tuple(notes), verified, float(rates.totals[-1]))


def target_named(name: str) -> Target:
    if not isinstance(name, str) or name not in TITLES:
        raise OgiveError(f"There is no target “{name}”. Choose {listed(list(TITLES), 'or')}.")
    found: Target = import_module(f"{__package__}.targets.{name}").TARGET
    return found


def _by_form(curve: Distribution, target: Target, unit: str) -> str | None:
    term = partial(Term, unit=unit, digits=_digits(curve))
    if curve.family == "johnson_sl":  # a lognormal, which may be mirrored
        gamma, delta, location, scale = curve.parameters.values()
        plain = distribution("lognormal", mu=math.log(abs(scale)) - gamma / delta, sigma=1 / delta)
        if scale > 0:
            return _by_form(plain.changed(shift=location), target, unit)
        text = _by_form(plain, target, unit) if target.mirrored else None
        return text and target.mirrored.format(c=term(location), x=text)
    if not (form := target.forms.get(curve.family)):
        return None
    try:
        symbols = SYMBOLS[curve.family](**curve.parameters)
    except OverflowError:
        return None
    form_has_shift = "{c" in form.replace("{count", "")
    shift = 0 if form_has_shift else symbols.get("c", 0)
    if target.refuses(curve.family, symbols) or (shift and not target.shifted):
        return None
    text = form.format_map({key: term(value) for key, value in {**symbols, "one": 1}.items()})
    return target.shifted.format(c=term(shift), x=text) if shift else text


def _digits(curve: Distribution) -> int:
    """More for a curve far from 0, such as one of timestamps, so that its spread keeps six."""
    low, high = curve.ppf([0.1, 0.9]).tolist()
    if not 0 < high - low < math.inf:
        return DIGITS
    return max(DIGITS, 7 + math.ceil(math.log10(max(-low, high) / (high - low))))

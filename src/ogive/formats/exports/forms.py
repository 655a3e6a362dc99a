"""One family's member, whole or cut, in a target's own functions."""

import math
from collections.abc import Mapping
from functools import partial

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.distributions.registry import distribution
from ogive.formats.exports.numbers import DIGITS, Term, plain
from ogive.formats.exports.symbols import SYMBOLS
from ogive.formats.exports.target import Target

_LEAST_INVERTED = 1e-4
"""A narrower range of levels would leave a 32-bit uniform too few values."""
_LEAST_REDRAWN = 0.05


def by_form(curve: Distribution, target: Target, unit: str) -> str | None:
    """None where the target has no exact way to say it."""
    if isinstance(curve, Truncated):
        return _by_inverse(curve, target, unit) or _by_redrawing(curve, target, unit)
    if curve.family == "johnson_sl" and curve.parameters["scale"] < 0:
        text = by_form(_lognormal_of(curve), target, unit) if target.mirrored else None
        top = Term(curve.parameters["location"], unit, digits_for(curve))
        return text and target.mirrored.format(c=top, x=text)
    return _filled(target.forms, _plainest(curve), target, unit)


def digits_for(curve: Distribution) -> int:
    """More for a curve far from 0, such as one of timestamps, so that its spread keeps six."""
    low, high = curve.ppf([0.1, 0.9]).tolist()
    if not 0 < high - low < math.inf:
        return DIGITS
    return max(DIGITS, 7 + math.ceil(math.log10(max(-low, high) / (high - low))))


def _plainest(curve: Distribution) -> Distribution:
    """The same distribution, in a family that more targets have."""
    given = curve.parameters
    if curve.family == "johnson_sl" and given["scale"] > 0:
        return _lognormal_of(curve).changed(shift=given["location"])
    if curve.family == "gev" and abs(given["shape"]) < 1e-8:
        return distribution("gumbel", location=given["location"], scale=given["scale"])
    return curve


def _lognormal_of(johnson: Distribution) -> Distribution:
    """Of a Johnson SL's distance from its end."""
    gamma, delta, _, scale = johnson.parameters.values()
    return distribution("lognormal", mu=math.log(abs(scale)) - gamma / delta, sigma=1 / delta)


def _by_inverse(cut: Truncated, target: Target, unit: str) -> str | None:
    if cut.kept < _LEAST_INVERTED:
        return None
    digits = DIGITS - math.ceil(math.log10(cut.kept))
    levels = {"low": cut.below, "high": 1 - cut.above, "w": cut.kept}
    level = target.level.format_map({key: plain(value, digits) for key, value in levels.items()})
    return _filled(target.inverses, _plainest(cut.curve), target, unit, U=level)


def _by_redrawing(cut: Truncated, target: Target, unit: str) -> str | None:
    if not target.redrawn or cut.kept < _LEAST_REDRAWN:
        return None
    low, high = (
        plain(end, digits_for(cut)) if math.isfinite(end) else f'float("{end}")'
        for end in (cut.low, cut.high)
    )
    text = by_form(cut.curve, target, unit)
    return text and target.redrawn.format(x=text, low=low, high=high)


def _filled(
    forms: Mapping[str, str], curve: Distribution, target: Target, unit: str, **texts: str
) -> str | None:
    if not (form := forms.get(curve.family)):
        return None
    try:
        symbols = SYMBOLS[curve.family](**curve.parameters)
    except OverflowError:
        return None
    form_has_shift = "{c" in form.replace("{count", "")
    shift = 0 if form_has_shift else symbols.get("c", 0)
    if target.refuses(curve.family, symbols) or (shift and not target.shifted):
        return None
    term = partial(Term, unit=unit, digits=digits_for(curve))
    terms = {key: term(value) for key, value in {**symbols, "one": 1}.items()}
    text = form.format(**terms, **texts)
    return target.shifted.format(c=term(shift), x=text) if shift else text

"""Fitting a family to any number of judgements, by least squares on their probabilities."""

import math
from functools import partial

import numpy as np
from scipy import optimize, special

from ogive.core.arrays import FloatArray, floats
from ogive.core.data.sample import make_sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.johnson import JohnsonSL
from ogive.core.distributions.families.truncated import share_between
from ogive.core.distributions.registry import family_class
from ogive.core.elicitation.judgements import (
    SPREADS,
    Answers,
    Conflict,
    Points,
    implied,
    level_of,
    name_of,
)
from ogive.core.fitting.locks import as_parameters, takes_shift
from ogive.core.fitting.methods import least_squares
from ogive.core.fitting.problem import Problem
from ogive.core.wording import counted, listed

_LEAST_CUT = 1e-6
_PEAKED_SHAPES = (1.01, 1.1, 1.5, 2.5, 5, 20, 200)


def quantile_points(answers: Answers) -> list[tuple[float, float]]:
    return sorted(
        (value, level) for key, value in answers.items() if (level := level_of(key)) is not None
    )


def fit_judgements(
    family: str, answers: Answers, points: Points, may_cut: bool = True
) -> Distribution:
    """A family that lacks one of the limits given is cut there, and fitted as it is cut."""
    others = {key: value for key, value in answers.items() if key in ("mode", "mean", *SPREADS)}
    if family == "johnson" and len(points) == len(answers) == 3 and (curve := sl_through(points)):
        return curve
    kind = family_class(
        _johnson_member(answers, len(points) + len(others)) if family == "johnson" else family
    )
    fixed = as_parameters(kind, _limits(kind, answers))
    needed = len([name for name in kind.names() if name not in fixed]) - (
        "high" in fixed and "high" not in kind.names()
    )
    if len(points) + len(others) < needed:
        raise Conflict(
            f"The {kind.label} needs {counted(needed, 'judgement')} besides these limits, and has "
            f"{len(points) + len(others)}."
        )
    low, high = answers.get("low", -math.inf), answers.get("high", math.inf)
    if not may_cut:
        low, high = -math.inf, math.inf
    if not needed:
        return within(kind(**fixed), low, high)
    rough = _rough_values(answers, points, kind, fixed)
    held = [value for value, _ in points] or [float(np.median(rough))]
    problem = Problem(kind, make_sample(rough), fixed, held=(min(held), max(held)))
    values, levels = np.array(points).reshape(-1, 2).T
    unit = 2.5 * problem.sample.spread  # a miss of one sd then weighs as it would in probability

    def residuals(curve: Distribution, cut: bool = False) -> FloatArray:
        curve = within(curve, low, high) if cut else curve
        misses = [
            (implied(curve, key) - value) / unit ** (1 + (key == "variance"))
            for key, value in others.items()
        ]
        return np.append(curve.cdf(values) - levels, misses)

    starts = [*problem.starts(), *_peaked_starts(kind, fixed, answers)]
    found = least_squares.solve(problem, residuals, starts, tries=1 + 2 * bool(others))
    if within(found.distribution, low, high) is not found.distribution:
        found = least_squares.solve(problem, partial(residuals, cut=True), [found.distribution])
    if others and (
        found.loss > 1e6 or (len(points) + len(others) == needed and found.loss > 1e-12)
    ):
        raise Conflict(
            f"No {kind.label} has this "
            f"{listed([name_of(k) for k in answers if k not in ('low', 'high')])}."
        )
    return within(found.distribution, low, high)


def within(curve: Distribution, low: float, high: float) -> Distribution:
    """Cut at whichever limits it passes by more than a negligible chance."""
    start, end = curve.support
    if (start >= low and end <= high) or share_between(curve, low, high) > 1 - _LEAST_CUT:
        return curve
    return curve.cut(
        low if start < low else None,
        high if end > high else None,
    )


def _peaked_starts(
    kind: type[Distribution], fixed: Answers, answers: Answers
) -> list[Distribution]:
    """Members with the mode that was given. A search cannot leave a start that has no mode."""
    if "mode" not in answers or set(kind.names()) != {"shape", "scale", "shift"}:
        return []
    units = [kind(**{"shape": shape, "scale": 1.0}) for shape in _PEAKED_SHAPES]
    reach = answers["mode"] - fixed["shift"]
    return [unit.changed(scale=reach / implied(unit, "mode"), **fixed) for unit in units]


def sl_through(points: Points) -> JohnsonSL | None:
    """x = ξ + A·exp(bz) through three points; None if a normal all but passes through them."""
    x, levels = np.array(points).T
    z = floats(special.ndtri(levels))

    def miss(b: float) -> float:
        rises = np.diff(z) * special.exprel(b * (z[[0, 2]] - z[1])) / np.diff(x)
        return math.log(rises[1] / rises[0])

    if not miss(-30) < 0 < miss(30) or abs(b := optimize.brentq(miss, -30, 30)) < 1e-3:
        return None
    size = (x[2] - x[1]) / math.expm1(b * (z[2] - z[1]))  # the middle point's distance from ξ
    gamma = (b * z[1] - math.log(abs(size))) / abs(b)
    return JohnsonSL(float(gamma), 1 / abs(b), float(x[1] - size), math.copysign(1, b))


def _johnson_member(answers: Answers, judgements: int) -> str:
    limits = ("low" in answers) + ("high" in answers)
    if limits == 2:
        return "johnson_sb"
    if limits == 1:
        return "johnson_sl"
    return "johnson_su" if judgements > 3 else "normal"


def _limits(kind: type[Distribution], answers: Answers) -> dict[str, float]:
    given = {key: answers[key] for key in ("low", "high") if key in answers}
    if kind.family == "johnson_sl" and given:
        return {
            "location": answers.get("low", answers.get("high", 0)),
            "scale": 1.0 if "low" in given else -1.0,
        }
    if takes_shift(kind.family):
        return {"shift": given.get("low", 0.0)}
    bounded = "high" in kind.names() or kind.family == "johnson_sb"
    if bounded and len(given) < 2 and kind.family in ("beta", "johnson_sb"):
        raise Conflict(f"The {kind.label} needs both a minimum and a maximum.")
    if bounded:
        return given
    return {"scale": 1.0} if kind.family == "johnson_sl" else {}


def _rough_values(
    answers: Answers, points: Points, kind: type[Distribution], fixed: Answers
) -> FloatArray:
    """A made-up sample, roughly as judged, for the search to start from."""
    centres = [value for value, _ in points] + [
        answers[key] for key in ("mode", "mean") if key in answers
    ]
    low, high = Problem(kind, make_sample([0.0]), fixed).support(fixed)
    if centres and min(centres) <= low:
        raise Conflict(
            f"The {kind.label} starts at {low:g} unless given a minimum, and a judgement is not "
            "above that."
        )
    centre = float(np.median(centres)) if centres else (low + high) / 2
    if not math.isfinite(centre):
        raise Conflict("These judgements say how wide the curve is, but not where it lies.")
    if len(points) > 1 and points[0][1] < points[-1][1]:
        scores = special.ndtri([level for _, level in points])
        spread, centre = np.polyfit(scores, [value for value, _ in points], 1).tolist()
    else:
        spread = (
            answers.get("sd")
            or math.sqrt(answers.get("variance", 0))
            or answers.get("width", 0) / 4
        )
    spread = (
        spread
        or float(np.ptp(centres or [0]))
        or min(centre - low, high - centre, abs(centre) or 1) / 2
    )
    rough = centre + spread * special.ndtri(np.linspace(0.05, 0.95, 12))
    anchor = float(np.median(centres)) if centres else centre
    low, high = (end + (anchor - end) / 20 if math.isfinite(end) else end for end in (low, high))
    return np.clip(rough, low, high)

"""A distribution from an expert's judgements, for scripts."""

import math
import warnings
from collections.abc import Mapping
from numbers import Real

from ogive.core.arguments import takes_values
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.truncated import share_between
from ogive.core.distributions.registry import FITTABLE
from ogive.core.elicitation import counts, judgements, misses
from ogive.core.elicitation.best import best_curve
from ogive.core.elicitation.flattest import flattest_curve, hollow_warning
from ogive.core.elicitation.least_squares import fit_judgements, quantile_points
from ogive.core.elicitation.pairs import solve_pair
from ogive.core.elicitation.shapes import UNIT_FAMILIES
from ogive.core.elicitation.smooth import smooth_bezier
from ogive.core.elicitation.three_point import THREE_POINT_FAMILIES, three_point
from ogive.core.errors import OgiveError, OgiveWarning
from ogive.core.fitting.ranking.comparison import COUNTING
from ogive.core.wording import listed, percent

_NOTABLY_OUTSIDE = 0.01
_FAMILIES = (
    "auto",
    "pert",
    "johnson",
    "maximum_entropy",
    *(f for f in FITTABLE if f not in (*COUNTING, "discrete", "empirical", "gumbel", "gev")),
)


@takes_values("low", "high", "mode", "mean", "sd", "quantiles", "width")
def elicit(
    family: str,
    *,
    low: float | None = None,
    high: float | None = None,
    mode: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
    quantiles: Mapping[float, float] | None = None,
    width: float | None = None,
) -> Distribution:
    """The member of `family` that agrees with the judgements given.

    `quantiles` maps probabilities to values, and `width` is that of the central 95%. Just enough
    judgements are met exactly, and more by least squares. Where two curves fit, this returns the
    more concentrated, with a warning. So is a miss warned of, and a mean that rests on a tail that
    was not judged. "auto" chooses the family that best keeps the judgements within the limits.
    "maximum_entropy" assumes the least beyond the limits, the mean and, if it is given, the sd.
    It and the normal are cut at the limits; another family that passes them is warned of.
    """
    if family not in _FAMILIES:
        raise OgiveError(
            f"Judgements can be fitted by {listed(_FAMILIES, 'or')}, not by “{family}”."
        )
    answers = _answers(
        {"low": low, "high": high, "mode": mode, "mean": mean, "sd": sd, "width": width}, quantiles
    )
    if family == "auto" and set(answers) - {"low", "high"} <= _quantile_keys(answers):
        return _with_warnings(_closest(answers), answers)
    # Programs read a named family's parameters, which a cut would put out of their reach.
    may_cut = family in ("auto", "normal")
    if family == "auto":
        family = _plain_family(answers)
    if family in THREE_POINT_FAMILIES and set(answers) == {"low", "mode", "high"}:
        return three_point(family, answers["low"], answers["mode"], answers["high"])
    if family == "pert":
        raise OgiveError("The PERT beta takes just low, mode and high.")
    judgements.check_order(answers)
    if family == "maximum_entropy":
        return _with_warnings(flattest_curve(answers), answers)
    inner = [(key, value) for key, value in answers.items() if key not in ("low", "high")]
    bounded = "johnson_sb" if family == "johnson" else family
    if bounded in UNIT_FAMILIES and len(inner) == 2 == len(answers) - 2:
        best, *others = solve_pair(bounded, answers["low"], answers["high"], *inner)
        if others:
            text = (
                "More than one curve fits these judgements. This is the most concentrated; "
                f"another is {others[0]}."
            )
            warnings.warn(text, OgiveWarning, stacklevel=3)
        return best
    points = quantile_points(answers)
    if family != "bezier":
        return _with_warnings(fit_judgements(family, answers, points, may_cut), answers)
    if len(points) < len(inner):
        raise OgiveError("The Bézier takes just low, high and quantiles.")
    return _with_warnings(smooth_bezier(answers, points), answers)


def _quantile_keys(answers: judgements.Answers) -> set[str]:
    return {key for key in answers if judgements.level_of(key) is not None}


def _closest(answers: judgements.Answers) -> Distribution:
    is_count = counts.looks_counted(answers)
    answers = counts.unrounded(answers) if is_count else answers
    judgements.check_order(answers)
    curve = best_curve(answers, quantile_points(answers))
    return counts.rounded(curve) if is_count else curve


def _plain_family(answers: judgements.Answers) -> str:
    """For judgements that include a mode, a mean or a spread."""
    if "low" in answers:
        return "beta" if "high" in answers and "width" not in answers else "gamma"
    return "gamma" if 0 < answers.get("mode", 0) < answers.get("mean", 0) else "normal"


def _with_warnings(curve: Distribution, answers: judgements.Answers) -> Distribution:
    points = quantile_points(answers)
    texts = misses.miss_in_words(curve, points), misses.tail_warning(curve, answers, points)
    for text in (*texts, _beyond_limits(curve, answers), hollow_warning(curve)):
        if text:
            warnings.warn(text, OgiveWarning, stacklevel=4)
    return curve


def _beyond_limits(curve: Distribution, answers: judgements.Answers) -> str:
    low, high = answers.get("low", -math.inf), answers.get("high", math.inf)
    if (outside := 1 - share_between(curve, low, high)) < _NOTABLY_OUTSIDE:
        return ""
    return (
        f"The curve puts {percent(outside, 2)} of its values beyond the limits. Cut it with "
        "`.cut(low, high)`, or ask for “auto”."
    )


def _answers(
    named: Mapping[str, float | None], quantiles: Mapping[float, float] | None
) -> dict[str, float]:
    if not isinstance(quantiles, Mapping | None):
        raise OgiveError(
            "“quantiles” must map probabilities to values, as in {0.25: 12, 0.75: 20}."
        )
    answers = {key: value for key, value in named.items() if value is not None}
    for level, value in (quantiles or {}).items():
        if not isinstance(level, Real) or not 0 <= level <= 1:
            raise OgiveError(f"A quantile’s probability must be from 0 to 1; one is {level!r}.")
        answers[judgements.quantile_key(level)] = value
    unlimited = {"low": -math.inf, "high": math.inf}
    for key, value in list(answers.items()):
        if key in unlimited and value == unlimited[key]:
            del answers[key]
        elif not isinstance(value, Real) or not math.isfinite(value):
            raise OgiveError(
                f"The {judgements.name_of(key)} must be a finite number; it is {value!r}."
            )
    return judgements.with_certainties_as_limits(
        {key: float(value) for key, value in answers.items()}
    )

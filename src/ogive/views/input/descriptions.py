"""Inputs and fits in words and figures, for the window and the command line."""

from collections.abc import Sequence
from typing import NamedTuple

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.assessment import TESTS
from ogive.core.fitting.comparison import Candidate
from ogive.core.fitting.distances import largest_gap
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.fitting.sample import Sample
from ogive.core.wording import listed, number, percent
from ogive.project.model import Input

_MOMENTS = {
    "Mean": "The long-run average",
    "Std. deviation": "The typical distance from the mean. The data’s divides by n, not n − 1",
    "Variance": "The square of the standard deviation",
    "Skewness": "0 if symmetric; above 0 if the long tail is on the right",
    "Kurtosis": "The weight of the tails; 3 for a normal",
}


class Statistic(NamedTuple):
    name: str
    curve: str
    data: str
    meaning: str


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def short_name(distribution: Distribution) -> str:
    if distribution.family == "bezier":
        return f"Bézier, {len(distribution.parameters['x'])} points"
    return distribution.label


def candidate_name(candidate: Candidate) -> str:
    found = candidate.distribution
    request = candidate.request
    name = short_name(found) if found else request.family_label
    locked = f", {listed(list(request.fixed))} locked" if request.fixed else ""
    return ("shifted " if request.shift else "") + name + locked


def parameter_text(distribution: Distribution) -> str:
    """The parameters on one line; lists of them would not fit, so their range stands in."""
    values = distribution.parameters
    if "components" in values:
        return _pool_text(values["components"], values["weights"])
    low, high = distribution.support
    if any(isinstance(value, tuple) for value in values.values()):
        return f"from {number(low, spread=high - low)} to {number(high, spread=high - low)}"
    text = ", ".join(
        f"{p.label} = {number(values[p.name])}"
        for p in distribution.declared()
        if p.name != "shift" or values[p.name]
    )
    if distribution.family == "lognormal":  # simulators disagree on which pair they want
        moments = distribution.moments()
        text += f"; X has mean = {number(moments.mean)}, sd = {number(moments.sd)}"
    return text


def statistics(item: Input, sample: Sample | None) -> list[Statistic]:
    """The curve's moments and chosen percentiles, beside the data's, and the gap between them."""
    levels = [p / 100 for p in item.percentiles]
    curve = data = [""] * (len(_MOMENTS) + len(levels))
    if item.distribution:
        curve = _formatted(item.distribution.moments(), item.distribution.ppf(levels).tolist())
    if sample and sample.censored.any():
        data = ["censored", *data[1:]]
    elif sample:
        data = _formatted(sample.moments, sample.quantiles(levels).tolist())
    meanings = _MOMENTS | {
        f"{p:g}% below": f"{p:g}% of values are below this" for p in item.percentiles
    }
    rows = [
        Statistic(name, on_curve, in_data, meaning)
        for (name, meaning), on_curve, in_data in zip(meanings.items(), curve, data, strict=False)
    ]
    if item.distribution and sample:
        gap = number(largest_gap(item.distribution, sample.steps), 3)
        meaning = "The largest gap between the curve’s CDF and the data’s (Kolmogorov-Smirnov)"
        rows.append(Statistic("Gap from data", gap, "", meaning))
    return rows


def curve_sentence(item: Input) -> str:
    distribution = item.required_distribution()
    low, middle, high = distribution.ppf([0.05, 0.5, 0.95]).tolist()
    first, median, last = (number(x, 3, high - low) for x in (low, middle, high))
    unit = f" {item.unit}" if item.unit else ""
    return (
        f"Half of the values are below {median}{unit}, and 9 in 10 lie between {first} and "
        f"{last}{unit}."
    )


def candidate_sentence(candidate: Candidate, best: Candidate) -> str:
    if candidate.distribution is None:
        return candidate.failure
    parts = [
        f"The {candidate_name(candidate)}: its CDF is within {percent(candidate.ks, 2)} of "
        "the data’s."
    ]
    if candidate.is_ranked:
        parts.append(
            f"It is {number(candidate.bic - best.bic, 3)} behind the "
            f"{best.request.family_label} in BIC."
        )
    elif candidate.request.family in TABULATED:
        parts.append(
            "It is the data themselves, so it is not ranked, and never gives a value beyond them."
        )
    elif not candidate.comparable:
        parts.append(
            "It is not ranked, since its likelihood is a probability and the others’ are densities."
        )
    if test := candidate.assessment:
        failed = [name for key, name in TESTS.items() if test.p_values[key] <= 0.05]
        outcome = f"It is rejected at 5% by {listed(failed)}" if failed else "No test rejects it"
        parts.append(f"{outcome} ({test.resamples} resamples).")
    return " ".join([*parts, *candidate.notes])


def _pool_text(parts: Sequence[Distribution], weights: Sequence[float]) -> str:
    """Experts mostly share a family, so their curves are told apart by weight and median."""
    return " + ".join(
        f"{weight / sum(weights):.0%} {short_name(part)} (median {number(float(part.ppf(0.5)), 3)})"
        for part, weight in zip(parts, weights, strict=True)
    )


def _formatted(moments: tuple[float, float, float, float], quantiles: list[float]) -> list[str]:
    mean, variance, skewness, kurtosis = moments
    sd = variance**0.5
    shape = [number(sd), number(variance), number(skewness, spread=10), number(kurtosis)]
    return [number(mean, spread=sd), *shape, *(number(x, spread=sd) for x in quantiles)]

"""Inputs and fits in words and figures, for the window and the command line."""

from collections.abc import Sequence

from ogive.core.distributions.base import Distribution
from ogive.core.wording import number
from ogive.project.state import Input


def short_name(distribution: Distribution) -> str:
    if distribution.family == "bezier":
        return f"Bézier, {len(distribution.parameters['x'])} points"
    return distribution.label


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


def curve_sentence(item: Input) -> str:
    distribution = item.required_distribution()
    low, middle, high = distribution.ppf([0.05, 0.5, 0.95]).tolist()
    first, median, last = (number(x, 3, high - low) for x in (low, middle, high))
    unit = f" {item.unit}" if item.unit else ""
    return (
        f"Half of the values are below {median}{unit}, and 9 in 10 lie between {first} and "
        f"{last}{unit}."
    )


def _pool_text(parts: Sequence[Distribution], weights: Sequence[float]) -> str:
    """Experts mostly share a family, so their curves are told apart by weight and median."""
    return " + ".join(
        f"{weight / sum(weights):.0%} {short_name(part)} (median {number(float(part.ppf(0.5)), 3)})"
        for part, weight in zip(parts, weights, strict=True)
    )

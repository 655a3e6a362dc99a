"""A curve’s figures beside its data’s."""

from typing import NamedTuple

from ogive.core.data.sample import Sample
from ogive.core.fitting.goodness.distances import largest_gap
from ogive.core.wording import number
from ogive.project.state import Input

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


def _formatted(moments: tuple[float, float, float, float], quantiles: list[float]) -> list[str]:
    mean, variance, skewness, kurtosis = moments
    sd = variance**0.5
    shape = [number(sd), number(variance), number(skewness, spread=10), number(kurtosis)]
    return [number(mean, spread=sd), *shape, *(number(x, spread=sd) for x in quantiles)]

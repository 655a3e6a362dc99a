"""A curve’s figures beside its data’s."""

from typing import NamedTuple

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.fitting.goodness.distances import largest_gap
from ogive.core.readable import readable
from ogive.core.wording import percent
from ogive.project.state import Input
from ogive.views.plots.categories import data_shares, shown_categories
from ogive.views.plots.curves import over_data

_MOMENTS = {
    "Mean": "The long-run average",
    "Std. deviation": "The typical distance from the mean. The data’s divides by n, not n − 1",
    "Variance": "The square of the standard deviation",
    "Skewness": "0 if symmetric; above 0 if the long tail is on the right",
    "Kurtosis": "The weight of the tails; 3 for a normal",
}
_COUNT_MEANING = "How many different labels there are"


class Statistic(NamedTuple):
    name: str
    curve: str
    data: str
    meaning: str
    quantile: tuple[float, float] | None = None
    """For a percentile of the whole curve, its level and its value."""


def statistics(item: Input, sample: Sample | None) -> list[Statistic]:
    """The curve's moments and chosen percentiles, beside the data's, and the gap between them."""
    if isinstance(item.distribution, Categories):
        return _of_categories(item.distribution, sample)
    if sample and sample.labels:
        if not item.distribution:
            return [Statistic("Categories", "", str(len(sample.labels)), _COUNT_MEANING)]
        sample = None  # the labels' numbers say nothing of a curve
    levels = [p / 100 for p in item.percentiles]
    curve = data = [""] * (len(_MOMENTS) + len(levels))
    seen = item.distribution and over_data(item.distribution, sample)
    quantiles = seen.ppf(levels).tolist() if seen else []
    if seen:
        curve = _formatted(seen.moments(), quantiles)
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
    if seen is item.distribution:
        listed = zip(rows[len(_MOMENTS) :], levels, quantiles, strict=False)
        rows[len(_MOMENTS) :] = [row._replace(quantile=(level, x)) for row, level, x in listed]
    if seen and sample:
        gap = readable(largest_gap(seen, sample.steps), 3)
        meaning = (
            "The most that the curve and the data differ on the share below any value "
            "(Kolmogorov-Smirnov)"
        )
        rows.append(Statistic("Worst mismatch", gap, "", meaning))
    if item.distribution and seen is not item.distribution:
        return _beside_the_whole(rows, item.distribution)
    return rows


def _beside_the_whole(rows: list[Statistic], whole: Distribution) -> list[Statistic]:
    """Truncated data show only part of the curve, but a simulation draws from all of it."""
    moments = whole.moments()
    meaning = "The long-run average, with the values that go unrecorded"
    spread = "The standard deviation, with the values that go unrecorded"
    mean, sd, *others = (
        row._replace(meaning=f"Within the recorded range. {row.meaning}") for row in rows
    )
    return [
        Statistic("Mean of all", readable(moments.mean, spread=moments.sd), "", meaning),
        Statistic("Sd of all", readable(moments.sd), "", spread),
        mean._replace(name="Mean as seen"),
        sd._replace(name="Sd as seen"),
        *(row._replace(name=row.name.replace("% below", "% as seen")) for row in others),
    ]


def _of_categories(table: Categories, sample: Sample | None) -> list[Statistic]:
    """Labels have no mean and no percentiles, so each has its probability instead."""
    count, shares = "", [""] * len(table.labels)
    if sample and sample.labels:
        count = str(len(sample.labels))
        shares = [percent(share) for share in data_shares(table, sample).tolist()]
    rows = [Statistic("Categories", str(len(table.labels)), count, _COUNT_MEANING)]
    for place in shown_categories(table):
        label, chance = table.labels[place], percent(table.probabilities[place])
        meaning = f"The probability of “{label}”, whose number is {place + 1}"
        rows.append(Statistic(label, chance, shares[place], meaning))
    return rows


def _formatted(moments: tuple[float, float, float, float], quantiles: list[float]) -> list[str]:
    mean, variance, skewness, kurtosis = moments
    sd = variance**0.5
    shape = [readable(sd), readable(variance), readable(skewness, spread=10), readable(kurtosis)]
    return [readable(mean, spread=sd), *shape, *(readable(x, spread=sd) for x in quantiles)]

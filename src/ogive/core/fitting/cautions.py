"""What can be wrong with a fitted curve, whatever the method."""

from collections.abc import Iterator

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.sample import Sample
from ogive.core.wording import counted, number, percent


def cautions(distribution: Distribution, sample: Sample) -> Iterator[str]:
    low, high = distribution.support
    outside = sample.counts[(sample.upper < low) | (sample.lower > high)].sum()
    if outside:
        ends = (number(end, spread=sample.spread) for end in (low, high))
        yield (
            f"Its range, {' to '.join(ends)}, leaves out {counted(outside, 'observed value')}, "
            "so its likelihood is 0."
        )
    if low < 0 <= sample.span[0] and (negative := float(distribution.cdf(-1e-300))) >= 1e-3:
        yield f"It gives a negative value {percent(negative, 2)} of the time; the data have none."

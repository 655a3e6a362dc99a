"""From values as they were written down to the sample that every curve is fitted to."""

from dataclasses import replace

import numpy as np

from ogive.core.data.masses import masses_of
from ogive.core.data.nature import DIRECTIONS, Nature, range_in_words
from ogive.core.data.rounding import recording_step, with_ends_as_intervals
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, number


def as_recorded(sample: Sample, rounding: float | None, nature: Nature | None = None) -> Sample:
    """One sample for every family, so that their likelihoods compare.

    With no `rounding` given, values count as rounded where the step is coarse enough to matter,
    and zeros among positive values count as small rather than as nothing.
    """
    nature = nature or Nature()
    sample = with_nature(sample, nature)
    if not nature.kind and rounding is None and nature.rounded == "nearest" and _are_counts(sample):
        sample = replace(sample, nature=replace(nature, kind="count"))
    if sample.nature.kind == "count":
        return sample.rounded(1)
    if rounding is not None or len(sample.values) < 2:
        return sample.rounded(rounding or 0, nature.rounded)
    if nature.rounded != "nearest":
        return sample.rounded(recording_step(sample.values), nature.rounded)
    if sample.span[0] == 0:
        return with_ends_as_intervals(sample, 0.0, np.nan)[0]
    step = recording_step(sample.values[sample.exact])
    much_tied = len(sample.values) <= sample.size / 2
    least_step = (0.01 if much_tied else 0.1) * sample.spread
    return sample.rounded(step if step >= least_step else 0)


def with_nature(sample: Sample, nature: Nature) -> Sample:
    """Values that the limits forbid are slips: they are left out, and a note says so."""
    sample = replace(sample, nature=nature)
    if nature.kind == "count" and not sample.whole:
        raise OgiveError("Counts are whole numbers, and these values are not all whole.")
    if unseen := sample.counts[_outside(sample, *sample.window)].sum():
        raise OgiveError(
            f"Values were recorded only {range_in_words(*sample.window)}, you say, but the data "
            f"have {counted(unseen, 'value')} outside that."
        )
    outside = _outside(sample, *sample.limits)
    if not outside.any():
        return sample
    allowed = range_in_words(*sample.limits)
    if outside.all():
        raise OgiveError(f"No value lies within the limits, {allowed}.")
    count = sample.counts[outside].sum()
    note = (
        f"{counted(count, 'value')} {'is' if count == 1 else 'are'} left out, since this "
        f"{'duration' if nature.kind == 'duration' else 'input'} runs only {allowed}."
    )
    return replace(sample.only(~outside), notes=(*sample.notes, note))


def _outside(sample: Sample, low: float, high: float) -> np.ndarray:
    return np.where(
        sample.exact,
        (sample.values < low) | (sample.values > high),
        (sample.upper <= low) | (sample.lower >= high),
    )


def _are_counts(sample: Sample) -> bool:
    """Whole numbers that are few and often repeated. A wider spread may be rounded durations."""
    distinct, (least, greatest) = len(sample.values), sample.span
    if not (sample.all_exact and sample.whole) or not 1 < distinct < sample.size:
        return False
    if distinct <= 8 and sample.size >= 5 * distinct:
        return True
    near_zero = 0 <= least <= 2 * (greatest - least)
    narrow = greatest - least <= 15 or (distinct <= 40 and sample.size >= 2 * distinct)
    return near_zero and narrow and recording_step(sample.values) == 1


def how_taken(sample: Sample, as_counts: bool = False) -> str:
    """Sentences on what the likelihood makes of the values, unless all are exact."""
    parts = list(sample.notes)
    as_counts = as_counts or sample.nature.kind == "count"
    if sample.nature.kind == "count" and not sample.labels:
        parts.append("Values are taken as counts or classes.")
    if sample.rounding and not as_counts:
        direction = DIRECTIONS[sample.nature.rounded]
        parts.append(f"Values are taken as rounded {direction} {number(sample.rounding)}.")
    zeros = sample.counts[sample.recorded_as(0) & (sample.lower < 0) & (sample.upper > 0)].sum()
    if zeros and sample.span[0] == 0 and not as_counts and 0 not in masses_of(sample):
        parts.append(
            f"The {counted(zeros, 'zero')} {'stands' if zeros == 1 else 'stand'} for values under "
            f"{number(sample.upper[0])}."
        )
    if censored := sample.counts[sample.censored].sum():
        parts.append(
            f"{censored:,.0f} of the {sample.size:,.0f} values are censored: known only to be "
            "greater."
        )
    if sample.is_truncated:
        parts.append(
            f"Values were recorded only {range_in_words(*sample.window)}; the curve is that of all "
            "values, recorded or not."
        )
    return " ".join(parts)

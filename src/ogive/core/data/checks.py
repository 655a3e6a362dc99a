"""Checks of the data themselves, before any curve is believed."""

import math

import numpy as np
from scipy import special

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.data.findings import Checks, Finding
from ogive.core.data.masses import masses_of
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample
from ogive.core.wording import counted, listed, number, percent

_LEVEL = 0.01
_MATERIAL = 0.1
"""A correlation below this is not worth a warning, however many values make it significant."""


def check_data(sample: Sample, series: FloatArray | None, rows: IntArray | None) -> Checks:
    """`series` holds the values in the order observed, if there is one, and `rows` their rows."""
    if sample.labels:
        return Checks((_rare_categories(sample),))
    findings = [_ties(sample), _zeros(sample)]
    if series is None or rows is None:
        return Checks(
            (Finding("Order", "note", "Grouped or tallied data have no order to check."), *findings)
        )
    findings.insert(0, _outliers(series, rows))
    steps = np.diff(series)
    if len(series) < 8 or not steps.any():
        return Checks(
            (Finding("Order", "note", "Too few different values to check their order."), *findings)
        )
    if (steps >= 0).all() or (steps <= 0).all():
        text = (
            "The values are sorted, so trend and independence cannot be checked. If they are "
            "running totals or arrival times, fit their differences."
        )
        return Checks((Finding("Order", "note", text), *findings))
    scores = _standard_ranks(series)
    lags = range(1, min(20, len(series) // 4) + 1)
    correlations = np.array([scores[lag:] @ scores[:-lag] for lag in lags])
    time = np.arange(len(scores)) - (len(scores) - 1) / 2
    trend = float(scores @ time) / math.sqrt(time @ time)
    findings = [_independence(correlations, len(series)), _trend(trend, len(series)), *findings]
    noise = 1.96 / math.sqrt(len(series))
    return Checks(tuple(findings), tuple(correlations.tolist()), noise, trend)


def _standard_ranks(series: FloatArray) -> FloatArray:
    """Mid-ranks, centred and of length 1. Ranks keep one huge value from deciding a test."""
    _, which, ties = np.unique(series, return_inverse=True, return_counts=True)
    ranks = (np.cumsum(ties) - (ties + len(series)) / 2)[which]
    return np.asarray(ranks / math.sqrt(ranks @ ranks))


def _independence(correlations: FloatArray, size: int) -> Finding:
    """Ljung and Box's test, on the first lag alone and on up to ten."""
    first = correlations[:10]
    terms = size * (size + 2) * (first + 1 / size) ** 2 / (size - np.arange(1, len(first) + 1))
    p = 2 * min(special.chdtrc(1, terms[0]), special.chdtrc(len(first), terms.sum()))
    lag = int(np.argmax(np.abs(first)))
    if p < _LEVEL and abs(first[lag]) >= _MATERIAL:
        apart = "the next" if lag == 0 else f"the one {lag + 1} later"
        return Finding(
            "Independence", "problem", f"Each value is correlated with {apart} ({first[lag]:+.2f})."
        )
    return Finding(
        "Independence",
        "fine",
        f"No sign of dependence: successive values correlate {first[0]:+.2f}.",
    )


def _trend(rho: float, size: int) -> Finding:
    if 2 * special.ndtr(-abs(rho) * math.sqrt(size - 1)) < _LEVEL and abs(rho) >= _MATERIAL:
        return Finding(
            "Trend",
            "problem",
            f"The values {'rise' if rho > 0 else 'fall'} from first to last (rank correlation "
            f"{rho:+.2f}).",
        )
    return Finding("Trend", "fine", "No steady rise or fall.")


def _outliers(series: FloatArray, rows: IntArray) -> Finding:
    """Tukey's far fences. Positive values must be far out on the log scale too, so that an
    ordinary long tail is not flagged.
    """
    far = _beyond_fences(series)
    if series.min() >= 0 and (series > 0).sum() > 3:
        far[series > 0] &= _beyond_fences(np.log(series[series > 0]))
    if not far.any():
        return Finding("Outliers", "fine", "No value lies far from the rest.")
    worst = np.flatnonzero(far)[np.argsort(-np.abs(series[far] - np.median(series)))][:3]
    examples = listed([f"{number(series[index])} (row {rows[index]})" for index in worst])
    opening = ", such as" if far.sum() > len(worst) else ":"
    return Finding(
        "Outliers",
        "note",
        f"{counted(far.sum(), 'value')} far from the rest{opening} {examples}. Check for slips and "
        "missing-value codes.",
    )


def _beyond_fences(values: FloatArray) -> BoolArray:
    first, third = np.quantile(values, [0.25, 0.75])
    reach = 3 * (third - first) or np.inf
    return np.asarray((values < first - reach) | (values > third + reach))


def _rare_categories(sample: Sample) -> Finding:
    rare = [sample.labels[int(value) - 1] for value in sample.values[sample.counts == 1]]
    if not rare:
        return Finding("Categories", "fine", "Each was seen more than once.")
    named = listed([f"“{label}”" for label in rare[:5]])
    return Finding(
        "Categories", "note", f"{len(rare):,} seen only once, such as {named}. Check the spelling."
    )


def _ties(sample: Sample) -> Finding:
    if sample.counts.max() == 1:
        return Finding("Ties", "fine", "No value is repeated.")
    top, step = int(np.argmax(sample.counts)), recording_step(sample.values)
    text = f"{len(sample.values):,} different values among {sample.size:,.0f}"
    text += f", in steps of {number(step)}." if step else "."
    text += (
        f" The commonest, {number(sample.values[top])}, is {percent(sample.weights[top], 2)} "
        "of them."
    )
    if masses := masses_of(sample):
        named = listed([number(value) for value in masses])
        return Finding("Ties", "note", f"{text} Repeated far beyond chance: {named}.")
    return Finding("Ties", "note" if len(sample.values) <= sample.size / 2 else "fine", text)


def _zeros(sample: Sample) -> Finding:
    zeros = sample.counts[sample.recorded_as(0)].sum()
    if not zeros:
        return Finding("Zeros", "fine", "There are none.")
    text = f"{counted(zeros, 'value')} of exactly 0 ({percent(zeros / sample.size, 2)})."
    if 0 in masses_of(sample):
        return Finding("Zeros", "note", f"{text} They are a mass of their own.")
    return Finding("Zeros", "note" if sample.span[0] == 0 else "fine", text)

"""The table of fits: its columns, its cells and its order."""

import math
from collections.abc import Sequence
from typing import Any

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.ranking.verdict import fault_text
from ogive.core.wording import number
from ogive.views.fitting.candidates import (
    candidate_name,
    compares_with,
    mean_error_text,
    on_one_scale,
)
from ogive.views.fitting.plain_words import in_plain_words
from ogive.views.input.descriptions import parameter_text

_P = " Once tested, p is how often the fit’s own samples do as badly: under 0.05 rejects it."
COLUMNS = {
    "Family": "✓ marks the input’s curve. Select rows to overlay them; double-click to use one.",
    "Behind best": "How far behind the recommended curve, by the likelihood less a charge "
    "for each parameter (ΔBIC). "
    "Under 2 is a tie; over 10 is decisive. It is in brackets for a curve with a fault, "
    "which no score makes up for, and a dash where the likelihoods do not compare.",
    "Mean error": "How far the curve’s mean is above or below the data’s",
    "Worst mismatch": "The most that the curve and the data differ on the share below any value "
    "(Kolmogorov-Smirnov)." + _P,
    "Parameters, or why not": "✗ marks why a simulation should not use the curve, and ⚠ a caution. "
    "Select the row to read it all.",
    "Tails (AD)": "The squared gaps, with the tails counting most (Anderson-Darling)." + _P,
    "Overall (CvM)": "The squared gaps between the curve and the data (Cramér-von Mises)." + _P,
    "Counts (χ²)": "Observed against expected counts in equally likely cells (chi-square)." + _P,
    "Score (AIC)": "Like “Behind best”, with a lighter charge for parameters. Lower is better.",
    "Method": "How the parameters were estimated",
}
NAME, RANK, DETAILS, METHOD = 0, 1, 4, 9
"""Places among the columns."""
_SHORT = {
    "mle": "likelihood",
    "dwls": "weighted squares",
    "ols": "least squares",
    "l1": "absolute gaps",
    "linf": "largest gap",
    "moments_extremes": "extremes",
}


def cells(candidate: Candidate, best: Candidate, in_use: Distribution | None) -> list[str]:
    name, found = candidate_name(candidate), candidate.distribution
    if found is None:
        row = [""] * len(COLUMNS)
        row[NAME], row[DETAILS] = name, candidate.failure
        return row
    name = name.removeprefix("mixture of ")  # which leaves room for its masses
    is_table = candidate.request.family in TABULATED
    method = "" if is_table else _SHORT.get(candidate.method, candidate.method)
    if candidate.request.method and method:  # its own column is often out of view
        name += f", by {method}"
    if found == in_use:
        name += " ✓"
    aic = f"{candidate.aic:.1f}" if compares_with(candidate, best) else "–"
    ks, ad, cvm, chi2 = _test_cells(candidate)
    scores = [bic_gap_text(candidate, best), mean_error_text(candidate), ks]
    return [name, *scores, _details(candidate, found), ad, cvm, chi2, aic, method]


def bic_gap_text(candidate: Candidate, best: Candidate) -> str:
    if not on_one_scale(candidate, best):
        return "–"
    gap = f"{candidate.bic - best.bic:,.1f}".replace("-", "−")
    return f"({gap})" if candidate.faults else gap


def sorted_by(ranked: Sequence[Candidate], column: int, descending: bool) -> list[Candidate]:
    """Failures, and fits with nothing in that column, come last either way."""
    keys = {c: _sort_keys(c, rank, ranked[0])[column] for rank, c in enumerate(ranked)}
    known = [c for c in ranked if not c.failure and not _is_missing(keys[c])]
    known.sort(key=keys.__getitem__, reverse=descending)
    return known + [candidate for candidate in ranked if candidate not in known]


def _details(candidate: Candidate, curve: Distribution) -> str:
    if candidate.faults:
        return f"✗ {in_plain_words(fault_text(candidate.faults))} · {parameter_text(curve)}"
    caution = "⚠ " if candidate.notes else ""
    return caution + parameter_text(curve)


def _test_cells(candidate: Candidate) -> list[str]:
    if test := candidate.assessment:
        return [
            f"{number(test.statistics[key], 3)} ({test.p_in_words(key).replace(' ', '')})"
            for key in ("ks", "ad", "cvm", "chi2")
        ]
    distances = candidate.ks, candidate.ad, candidate.cvm
    return [*(number(round(distance, 9), 3) for distance in distances), ""]


def _is_missing(key: object) -> bool:
    return isinstance(key, float) and math.isnan(key)


def _sort_keys(candidate: Candidate, rank: int, best: Candidate) -> tuple[Any, ...]:
    """One for each column; NaN sorts last."""
    chi2 = candidate.assessment.statistics["chi2"] if candidate.assessment else math.nan
    aic = candidate.aic if compares_with(candidate, best) else math.nan
    name = candidate_name(candidate).casefold()
    return (
        name,
        rank,
        abs(candidate.mean_error),
        candidate.ks,
        candidate.estimated,
        candidate.ad,
        candidate.cvm,
        chi2,
        aic,
        candidate.method,
    )

"""The table of fits: its columns, its cells and its order."""

import math
from collections.abc import Sequence
from typing import Any

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.wording import number
from ogive.views.fitting.candidates import candidate_name
from ogive.views.input.descriptions import parameter_text

_P = " Once tested, p is how often the fit’s own samples do as badly: under 0.05 rejects it."
COLUMNS = {
    "Family": "✓ marks the input’s curve. Select rows to overlay them; double-click to use one.",
    "Method": "How the parameters were estimated",
    "ΔBIC": "The ranking: how far behind the best, by the likelihood less a charge for each "
    "parameter. "
    "Under 2 is a tie; over 10 is decisive.",
    "AIC": "Like BIC, with a lighter charge for parameters. Lower is better.",
    "KS": "Kolmogorov-Smirnov: the largest gap between the CDFs." + _P,
    "AD": "Anderson-Darling: the squared gaps, with the tails counting most." + _P,
    "CvM": "Cramér-von Mises: the squared gaps between the CDFs." + _P,
    "χ²": "Chi-square: observed against expected counts in equally likely cells." + _P,
    "Parameters": "⚠ marks a caution: select the row to read it",
}
_SHORT = {
    "mle": "MLE",
    "dwls": "DWLS",
    "ols": "OLS",
    "l1": "L1",
    "linf": "L∞",
    "moments_extremes": "extremes",
}


def cells(candidate: Candidate, best_bic: float, in_use: Distribution | None) -> list[str]:
    name, found = candidate_name(candidate), candidate.distribution
    if found is None:
        return [name, *[""] * (len(COLUMNS) - 2), candidate.failure]
    if found == in_use:
        name += " ✓"
    method = "" if found.family in TABULATED else _SHORT.get(candidate.method, candidate.method)
    criteria = ["–", "–"]
    if candidate.is_ranked:
        criteria = [f"{candidate.bic - best_bic:.1f}", f"{candidate.aic:.1f}"]
    caution = "⚠ " if candidate.notes else ""
    return [name, method, *criteria, *_test_cells(candidate), caution + parameter_text(found)]


def sorted_by(ranked: Sequence[Candidate], column: int, descending: bool) -> list[Candidate]:
    """Failures, and fits with nothing in that column, come last either way."""
    keys = {candidate: _sort_keys(candidate, rank)[column] for rank, candidate in enumerate(ranked)}
    known = [c for c in ranked if not c.failure and not _is_missing(keys[c])]
    known.sort(key=keys.__getitem__, reverse=descending)
    return known + [candidate for candidate in ranked if candidate not in known]


def _test_cells(candidate: Candidate) -> list[str]:
    if test := candidate.assessment:
        return [
            f"{number(test.statistics[key], 3)} ({test.p_in_words(key).replace(' ', '')})"
            for key in ("ks", "ad", "cvm", "chi2")
        ]
    return [number(candidate.ks, 3), number(candidate.ad, 3), number(candidate.cvm, 3), ""]


def _is_missing(key: object) -> bool:
    return isinstance(key, float) and math.isnan(key)


def _sort_keys(candidate: Candidate, rank: int) -> tuple[Any, ...]:
    """One for each column; NaN sorts last."""
    chi2 = candidate.assessment.statistics["chi2"] if candidate.assessment else math.nan
    aic = candidate.aic if candidate.is_ranked else math.nan
    name = candidate_name(candidate).casefold()
    return (
        name,
        candidate.method,
        rank,
        aic,
        candidate.ks,
        candidate.ad,
        candidate.cvm,
        chi2,
        candidate.estimated,
    )

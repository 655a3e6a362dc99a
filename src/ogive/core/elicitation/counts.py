"""A count is a continuous quantity rounded, so that tied percentiles share one whole number."""

import math
from itertools import groupby

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.elicitation.judgements import SPREADS, Answers, Conflict, level_of, name_of
from ogive.core.wording import number

_MOST_VALUES, _LARGEST_TIE = 1000, 20
_NEGLIGIBLE = 1e-6


def looks_counted(answers: Answers) -> bool:
    """Whether all are whole numbers and a percentile ties at a small one."""
    values = list(answers.values())
    tied = [x for key, x in answers.items() if level_of(key) is not None and values.count(x) > 1]
    return bool(tied) and max(tied) <= _LARGEST_TIE and all(x >= 0 and x % 1 == 0 for x in values)


def check_whole(answers: Answers) -> None:
    for key, value in answers.items():
        if key not in (*SPREADS, "mean", "confidence") and (value < 0 or value % 1):
            raise Conflict(
                f"A count’s {name_of(key)} must be a whole number, 0 or more; it is "
                f"{number(value, 6)}.",
                key,
                max(round(value), 0),
            )


def unrounded(answers: Answers) -> dict[str, float]:
    """Percentiles that tie are spaced evenly over the values that round to their count."""
    found = {**answers, "low": answers.get("low", 0.0) - 0.5}
    if "high" in answers:
        found["high"] += 0.5
    keys = sorted((key for key in answers if level_of(key) is not None), key=float)
    for count, group in groupby(keys, answers.get):
        tied = list(group)
        for place, key in enumerate(tied, 1):
            found[key] = (count or 0.0) - 0.5 + place / (len(tied) + 1)
    return found


def rounded(curve: Distribution) -> Discrete:
    """Of a count with very many possible values, the table lists a thousand or so."""
    first, last = curve.ppf([_NEGLIGIBLE, 1 - _NEGLIGIBLE]).tolist()
    if last - first < _MOST_VALUES:
        values = np.arange(math.floor(first + 0.5), math.ceil(last - 0.5) + 1.0)
    else:
        values = np.unique(np.round(curve.from_scores(np.linspace(-4.75, 4.75, _MOST_VALUES))))
    values = values[(values >= curve.support[0]) & (values <= curve.support[1])] + 0.0
    reached = np.concatenate([[0], curve.cdf((values[:-1] + values[1:]) / 2), [1]])
    return Discrete(tuple(values.tolist()), tuple(np.maximum(np.diff(reached), 0).tolist()))

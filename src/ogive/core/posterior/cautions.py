"""What a posterior cannot promise, and what the data show that it leaves out."""

from typing import NamedTuple

import numpy as np
import scipy

from ogive.core.data.masses import masses_of
from ogive.core.fitting.goodness.distances import is_misfit, largest_gap
from ogive.core.fitting.likelihood import as_seen
from ogive.core.posterior.belief import KINDS
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.subject import Subject
from ogive.core.wording import counted, number, percent

FEWEST_VALUES, FEWEST_BESIDE_MASSES, FEWEST_BLOCKS = 40, 12, 8
"""Below these, coverage falls under nine in ten."""
_MOST_UNSEEN = 0.15
_TRIED_DRAWS = 20
_RECOMMENDED = f'Choose “{KINDS["auto"][0]}” on the Posterior page, or "auto" in Python.'


class Caution(NamedTuple):
    name: str
    """Of the input."""
    text: str
    breaks_promise: bool
    """Whether an interval that rests on the input cannot be called 95% sure."""


def cautions_on(subject: Subject, draws: Draws | None) -> list[Caution]:
    if not (draws and subject.sample):
        return []
    grave = (_too_few(subject), _unseen(subject), _misfit(subject, draws), _ignored_order(subject))
    found = [Caution(subject.name, text, True) for text in grave if text]
    found += [Caution(subject.name, text, False) for text in [_drift(subject)] if text]
    return found


def _too_few(subject: Subject) -> str:
    """A family or an opinion is taken to make up for few values, but not for few days."""
    sample, name = subject.sample, f"“{subject.name}”"
    if sample is None:
        return ""
    if subject.blocks is not None and (count := len(np.unique(subject.blocks))) < FEWEST_BLOCKS:
        return f"{name} comes from only {count} days or batches, too few to know how those vary."
    if subject.kind not in ("auto", "nonparametric"):
        return ""
    seen = float(sample.counts[~sample.censored].sum()) + subject.belief.worth
    if seen < FEWEST_VALUES:
        noun = "uncensored value" if sample.censored.any() else "value"
        return f"{name} has only {counted(seen, noun)}, too few to show its tails."
    evidence = subject.dependent
    if evidence and subject.blocks is None and evidence.worth < FEWEST_BLOCKS:
        return (
            f"The values of {name} follow one another so closely that they are worth only about "
            f"{number(evidence.worth, 1)} independent ones."
        )
    in_masses = sum(sample.counts[sample.recorded_as(value)].sum() for value in masses_of(sample))
    if not subject.is_closed_list and seen - in_masses < FEWEST_BESIDE_MASSES:
        return f"Beside its masses, {name} has only {counted(seen - in_masses, 'value')}."
    return ""


def _unseen(subject: Subject) -> str:
    sample, name = subject.sample, f"“{subject.name}”"
    if sample is None or subject.kind not in ("auto", "nonparametric"):
        return ""
    if sample.is_truncated:
        return f"No draw of {name} has the values that were never recorded. Give it a family."
    if subject.belief.worth or not sample.censored[sample.values == sample.span[1]].any():
        return ""
    if subject.kind == "nonparametric":
        return (
            f"The greatest value of {name} is censored, and no draw goes beyond it, so its mean "
            "comes out too low. Give it a family or an opinion."
        )
    unseen = 1 - float(sample.steps.after[-1]) if len(sample.steps.after) else 1.0
    if unseen <= _MOST_UNSEEN:
        return ""
    return (
        f"{percent(unseen, 2)} of {name} lies beyond the last value seen, "
        f"{number(sample.span[1])}, where the draws can only guess."
    )


def _misfit(subject: Subject, draws: Draws) -> str:
    """An opinion is meant to pull a posterior aside."""
    sample = subject.sample
    if not sample or subject.kind in ("auto", "nonparametric") or subject.belief.worth:
        return ""
    members = (as_seen(draws.member(k), sample) for k in range(_TRIED_DRAWS))
    gap = min(largest_gap(member, sample.steps) for member in members)
    if not is_misfit(gap, sample.size * subject.each):
        return ""
    return (
        f"Even the plausible curves of “{subject.name}” miss its data by {percent(gap, 2)}, so "
        f"the intervals are too sure. {_RECOMMENDED}"
    )


def _ignored_order(subject: Subject) -> str:
    found, sample = subject.ordered, subject.sample
    if subject.dependent or not (found and sample) or found.worth > sample.size / 1.5:
        return ""
    return (
        f"The {sample.size:,.0f} values of “{subject.name}” depend on one another, and are worth "
        f"about {found.worth:,.0f} independent ones, which its posterior ignores. {_RECOMMENDED}"
    )


def _drift(subject: Subject) -> str:
    """Weights allow for what dependence does to the data, but the model is not given it."""
    found, sample = subject.ordered, subject.sample
    if subject.rows is None or not sample or sample.labels:
        return ""
    values = subject.rows[~np.isnan(subject.rows)]
    if not found or not subject.dependent or found.worth > sample.size / 3:
        return ""
    trend = float(np.corrcoef(scipy.stats.rankdata(values), np.arange(len(values)))[0, 1])
    if abs(trend) >= 0.3:
        return (
            f"The values of “{subject.name}” {'rise' if trend > 0 else 'fall'} from first to last, "
            "and the answer is for their mix, not for what comes next."
        )
    if subject.autocorrelations:
        return ""
    return (
        f"The values of “{subject.name}” come in runs of high and low. Its posterior allows for "
        "that, but the model draws them independently, which makes queues too short."
    )

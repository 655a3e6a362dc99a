"""One input as its posterior sees it: its curve, its data, and how much those are worth."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.masses import are_all_masses
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.discrete import Tabled
from ogive.core.posterior.averaging.choices import Priors, checked_priors, usual_priors
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.composed import has_composed_parameters
from ogive.core.posterior.elicited import elicited_kinds
from ogive.core.posterior.evidence import (
    Evidence,
    block_evidence,
    series_evidence,
    series_inflation,
)
from ogive.core.posterior.parametric import has_parameters

_MOST_CLASSES = 12
_OWN_ALLOWANCE = 4.0
"""A family's posterior is a t of its own, as wide as if it had so many fewer values."""


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    curve: Distribution
    sample: Sample | None = None
    belief: Belief = field(default_factory=Belief)
    locks: Mapping[str, float] = field(default_factory=dict)
    key: str = ""
    """Names its random stream, so that renaming the input changes no result."""
    rows: FloatArray | None = None
    """The values in the order observed, with NaN for an empty cell. Tallied data have none."""
    blocks: IntArray | None = None
    """Each row's day or batch, numbered from 0."""
    autocorrelations: tuple[float, ...] = ()
    """Those that the input is simulated with."""

    @cached_property
    def kinds(self) -> list[str]:
        """Those that it can have, the most fitting first."""
        sample = self.sample
        kinds = ["nonparametric"]
        if has_parameters(self.curve, bool(sample)) or has_composed_parameters(self.curve, sample):
            kinds.insert(0, "parametric")
        if not sample:
            return ["known", *kinds, *elicited_kinds(self.curve, self.belief)]
        is_constant = len(sample.values) < 2 and self.curve.support[0] == self.curve.support[1]
        if is_constant and not self.belief.worth:
            return ["known"]
        if sample.labels:
            return ["auto", *kinds, "known"]
        if "parametric" in kinds and _need_a_family(sample):
            return [*kinds, "averaged", "known"]
        return ["auto", *kinds, "averaged", "known"]

    @property
    def kind(self) -> str:
        if self.belief.kind in self.kinds:
            return self.belief.kind
        if self.sample and self.curve.family == "pool" and "nonparametric" in self.kinds:
            return "nonparametric" if not self.belief.kind else self.kinds[0]
        return next(kind for kind in self.kinds if kind != "auto")

    @property
    def priors(self) -> Priors:
        """The families that an average would weigh."""
        return checked_priors(dict(self.belief.families or usual_priors(self.curve.discrete)))

    @property
    def opinion(self) -> Distribution:
        return self.belief.opinion or self.curve

    @property
    def is_closed_list(self) -> bool:
        """Whether its values are a few classes, which a model may look things up by."""
        sample = self.sample
        if not sample:
            return False
        few = len(sample.values) <= _MOST_CLASSES
        is_table = isinstance(self.curve, Tabled) and few and sample.counts[-1] > 1
        return bool(sample.labels) or is_table or are_all_masses(sample)

    @cached_property
    def ordered(self) -> Evidence | None:
        """What the values are worth if their order shows them to depend on one another."""
        if self.rows is None or (self.sample and self.sample.labels):
            return None
        return series_evidence(self.rows[~np.isnan(self.rows)])

    @cached_property
    def dependent(self) -> Evidence | None:
        """What the values are worth, where the posterior takes that for less than their number."""
        if self.sample is None:
            return None
        if self.blocks is not None and self.rows is not None:
            given = ~np.isnan(self.rows)
            return block_evidence(self.rows[given], self.blocks[given])
        found = [self.ordered] if self.ordered and self.kind == "auto" else []
        if self.autocorrelations:
            worth = self.sample.size / max(series_inflation(self.autocorrelations), 1.0)
            found.append(Evidence.of_independent(min(max(worth, 3.0), self.sample.size)))
        return min(found, key=lambda each: each.concentration, default=None)

    @property
    def each(self) -> float:
        """What one value counts for. The papers' posteriors make no allowance for few values."""
        if self.sample is None:
            return 1.0
        evidence = self.dependent or Evidence.of_independent(self.sample.size)
        allows = self.kind == "auto" or self.blocks is not None
        worth = evidence.concentration if allows else evidence.worth
        if allows and self.kind in ("parametric", "averaged"):
            worth = min(worth + _OWN_ALLOWANCE, max(evidence.worth, 3.0))
        return min(worth / self.sample.size, 1.0)


def _need_a_family(sample: Sample) -> bool:
    """Weights say nothing of values that were never recorded, or of places within a wide bin."""
    widths = (sample.upper - sample.lower)[~sample.censored]
    grouped = not sample.rounding and len(widths) and np.median(widths) > 0.3 * sample.spread
    return sample.is_truncated or bool(grouped)

"""An expert's correlations as an inverse Wishart prior on the base covariance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np
import scipy

from ogive.core.arrays import FloatArray, floats
from ogive.core.dependence.norta import match
from ogive.core.dependence.partials import from_partials, to_partials
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError

LEAST_WORTH, MOST_WORTH = 1, 1_000_000
_EDGE = 1 - 1e-9


@dataclass(frozen=True, eq=False)
class CorrelationPrior:
    """Its mean is `base`, and it adds to the data as `worth` imagined rows would."""

    base: FloatArray
    worth: float

    @classmethod
    def vague(cls, size: int) -> "CorrelationPrior":
        """Akcay and Biller's, for when nothing is known."""
        return cls(np.eye(size), 1.0)

    @property
    def scale(self) -> FloatArray:
        return self.worth * self.base

    @property
    def freedom(self) -> float:
        return len(self.base) + 1 + self.worth

    def for_share(self, share: float) -> "CorrelationPrior":
        """What weighs as much against a share of the rows as this does against them all."""
        return CorrelationPrior(self.base, self.worth * share)

    @cached_property
    def partials(self) -> FloatArray:
        """On the C-vine."""
        return to_partials(self.base, "C")

    def blended(
        self,
        observed: FloatArray,
        expected: FloatArray,
        rows: int,
        rng: np.random.Generator | None = None,
    ) -> FloatArray:
        """Partial correlations of so many rows, averaged with the prior's in Fisher's z.

        With `rng` the prior's are drawn too, which turns draws without it into draws with it.
        """
        theirs, ours = (np.arctanh(np.clip(each, -_EDGE, _EDGE)) for each in (observed, expected))
        if rng:
            ours = ours + rng.standard_normal(theirs.shape) / np.sqrt(self.worth)
        return floats(np.tanh((rows * theirs + self.worth * ours) / (rows + self.worth)))

    def estimate(self, observed: FloatArray, rows: int) -> FloatArray:
        """From the correlation of so many rows' normal scores."""
        definite = _EDGE * observed + (1 - _EDGE) * np.eye(len(observed))
        partials = self.blended(to_partials(definite, "C"), self.partials, rows)
        np.fill_diagonal(partials, 1)
        return from_partials(partials, "C")

    def draws(self, size: int, rng: np.random.Generator) -> FloatArray:
        covariances = scipy.stats.invwishart.rvs(self.freedom, self.scale, size, rng)
        sd = np.sqrt(np.einsum("kii->ki", covariances))
        return floats(covariances / (sd[:, :, None] * sd[:, None, :]))


def checked_worth(worth: object) -> float:
    if not isinstance(worth, Real) or not LEAST_WORTH <= float(worth) <= MOST_WORTH:
        raise OgiveError(
            f"An expert’s correlations must be worth from {LEAST_WORTH} to {MOST_WORTH:,} rows; "
            f"{worth!r} is not."
        )
    return float(worth)


def prior_of_base(base: FloatArray, worth: object) -> CorrelationPrior:
    if np.linalg.eigvalsh(base)[0] < 1e-8:
        raise OgiveError(
            "The expert’s correlations contradict each other, or make one input a function of "
            "the others. Weaken them."
        )
    return CorrelationPrior(base, checked_worth(worth))


def prior_of_target(
    marginals: Sequence[Distribution],
    target: FloatArray,
    measure: str,
    worth: object,
    names: Sequence[str],
) -> CorrelationPrior:
    matched = match(marginals, target, measure, names)
    if matched.unattainable.any():
        raise OgiveError(f"The expert’s correlations cannot be met. {matched.problem}")
    return prior_of_base(matched.base, worth)

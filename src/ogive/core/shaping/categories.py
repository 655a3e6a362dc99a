"""Changing the probability of one category."""

from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.shaping.humps import rebalanced


def with_probability(table: Categories, index: int, probability: float) -> Categories:
    """The other categories keep their proportions."""
    if not 0 <= probability <= 1:
        raise OgiveError("A category’s probability lies from 0 to 100%.")
    if len(table.labels) == 1 and probability < 1:
        raise OgiveError("The only category must have a probability of 100%.")
    return table.changed(probabilities=rebalanced(list(table.probabilities), index, probability))
